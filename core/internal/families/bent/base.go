package bent

import (
	"cmp"
	"context"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/algebra/spread"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// A base is a partial-spread bent function: it is 1 on half the lines of a spread, less the input 0.
type base struct {
	m, q     int
	spread   *spread.Spread
	symmetry int
	// sides holds the orbits of the lines on which the function is 0, and of those on which it is 1.
	sides [2][]spread.Orbit
	f     *boolfn.Func
}

func newBase(s frame.Spec) (*base, error) {
	lines, err := spread.New(s.Word("spread"), s.M())
	if err != nil {
		return nil, setting.Blame("spread", err)
	}
	order := cmp.Or(s.Int("symmetry"), 1)
	if err := lines.SetSymmetry(order); err != nil {
		return nil, setting.Blame("symmetry", err)
	}
	ones, zeros, err := lines.Halve(s.Int("half"))
	if err != nil {
		return nil, setting.Blame("half", err)
	}

	f := boolfn.New(s.N)
	for _, line := range slices.Concat(ones...) {
		for _, x := range lines.Points(line) {
			f.Flip(x)
		}
	}

	return &base{
		m:        s.M(),
		q:        1 << s.M(),
		spread:   lines,
		symmetry: order,
		sides:    [2][]spread.Orbit{zeros, ones},
		f:        f,
	}, nil
}

// The base is q/2 ones short of balance. So a member sets q/2 more inputs than it clears,
// and it clears whole orbits: t is q/2 plus a multiple of twice the symmetry.

func (b *base) stepOfT() int { return 2 * b.symmetry }

func (b *base) largestT() int { return b.q * b.q / 2 }

// leastT returns the least t from the given one on that can balance the base.
func (b *base) leastT(from int) int {
	beyondBalance := max(from-b.q/2, 0)
	steps := (beyondBalance + b.stepOfT() - 1) / b.stepOfT()
	return b.q/2 + steps*b.stepOfT()
}

// lastE is the last degree below m/2. The dimension of the obstructions falls after that.
func (b *base) lastE() int { return max((b.m-1)/2, 1) }

// obstructions returns the largest of the base's spaces of obstructions, of which there is one for each degree e.
func (b *base) obstructions(ctx context.Context, progress func(done float64)) (*guard.Space, error) {
	lastE := b.lastE()
	largest := &guard.Space{}
	for e := 1; e <= lastE; e++ {
		options := immunity.Options{Workers: 1}
		if e == lastE {
			// The last degree takes nearly all the time.
			options.Progress = func(_ string, done float64) { progress(done) }
		}

		space, err := guard.Find(ctx, b.f, e, options)
		if err != nil {
			return nil, err
		}
		if space.Dimension() > largest.Dimension() {
			largest = space
		}
	}
	return largest, nil
}

// dimension returns that of the space that obstructions returns, for m from 3 on. It needs no basis, so it is quicker.
//
// A bent function has degree at most m. So up to e = (m − 2)/2, every g of degree at most e
// obstructs it. Only an odd m has a further e to solve for.
func (b *base) dimension(ctx context.Context, progress func(done float64)) (int, error) {
	n := 2 * b.m
	allObstruct := cube.BallSize(n, (b.m-2)/2)
	if b.m%2 == 0 {
		return allObstruct, nil
	}

	e := b.lastE()
	options := immunity.Options{Workers: 1, Progress: func(_ string, done float64) { progress(done) }}
	basis, err := immunity.MultiplierBasis(ctx, b.f, e, n-2-e, options)
	if err != nil {
		return 0, err
	}
	return max(allObstruct, basis.Dimension()), nil
}
