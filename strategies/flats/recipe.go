package flats

import (
	"errors"
	"fmt"
	"slices"

	"polarsearch/plugins/sdk"
)

// A shape is what stays fixed of a subspace while the search moves it. A single input is one of dimension 1.
type shape struct {
	dimension int
	// level is set if all its lifts are even. Otherwise half are odd, counting 0 among the even ones.
	level bool
}

// A recipe is a set of pieces that makes a member of one frame, wherever they are put.
type recipe struct {
	*board
	frame int
	// vertices counts those of the clique, of which oddVertices are odd.
	vertices, oddVertices int
	shapes                []shape

	// limit is the most that W can reach on the side of the base's peak. The search is to keep the other side within it.
	limit int
	// resilient is set if W must also be 0 at the unit vectors.
	resilient bool
}

func newRecipe(t *sdk.Task, frame int, p params) (*recipe, error) {
	if lacking := needs &^ t.Offers(frame); lacking != 0 {
		return nil, fmt.Errorf("it is no frame with %v", lacking)
	}
	if p.Clique > t.N+1 {
		return nil, fmt.Errorf("a clique has at most %d independent vertices; lower clique", t.N+1)
	}

	b := newBoard(t.Frame(frame))
	inPieces := pairs(p.Clique) + pieceSize(4)*p.Dim4 + pieceSize(3)*p.Dim3 + pieceSize(2)*p.Dim2
	singles := b.changes - inPieces
	if singles < 0 {
		return nil, fmt.Errorf("they take %d changes and t is %d; use fewer pieces, or raise t", inPieces, b.changes)
	}

	r := &recipe{
		board:     b,
		frame:     frame,
		vertices:  p.Clique,
		resilient: t.Require.Resiliency() > 0,
		shapes: slices.Concat(
			slices.Repeat([]shape{{dimension: 4}}, p.Dim4),
			slices.Repeat([]shape{{dimension: 3}}, p.Dim3),
			slices.Repeat([]shape{{dimension: 2}}, p.Dim2),
			slices.Repeat([]shape{{dimension: 1}}, singles),
		),
	}
	if len(r.shapes) == 0 {
		return nil, errors.New("the clique takes all of t, and it does not move; lower clique, or raise t")
	}

	// A subspace raises W by at most 2 on the side of the peak, and a clique by 2 for every two of its vertices.
	r.limit = r.peak + 2*(len(r.shapes)+r.vertices/2)

	// To exchange the even and the odd vertices changes no sum, so up to half need be tried.
	for r.oddVertices = 0; r.oddVertices <= r.vertices/2; r.oddVertices++ {
		if r.balance() {
			return r, nil
		}
	}
	const cause = "they cannot balance the base, whose weight is %d; use other pieces, or another linear or t"
	return nil, fmt.Errorf(cause, r.base.Weight())
}

// pieceSize returns the number of lifts of a subspace's piece, which leaves out 0.
func pieceSize(dimension int) int { return 1<<dimension - 1 }

// pairs returns the number of lifts of a clique.
func pairs(vertices int) int { return vertices * (vertices - 1) / 2 }

// balance makes as many shapes level as the base needs, and reports whether that could be done.
func (r *recipe) balance() bool {
	oddPairs := r.oddVertices * (r.vertices - r.oddVertices)
	leadOfClique := pairs(r.vertices) - 2*oddPairs

	// In a subspace the even lifts lead by −1, or by its size more if it is level. Each size is
	// a multiple of those after it, so no solution is missed by taking the large ones first.
	missing := r.lead() - leadOfClique + len(r.shapes)
	for i := range r.shapes {
		size := 1 << r.shapes[i].dimension
		r.shapes[i].level = size <= missing
		if r.shapes[i].level {
			missing -= size
		}
	}
	return missing == 0
}
