// Package krylov decides whether a large homogeneous linear system over GF(2) has a nonzero solution. It never
// writes out the matrix, and only asks for its products with vectors, so its memory is linear in the unknowns.
//
// The method is a block form of induced dimension reduction (Sonneveld and van Gijzen, SIAM J. Sci. Comput. 31,
// 2008), made exact over GF(2). Let M be the matrix, with N unknowns, and let K be the space of solutions.
// A vector here is a pair of a head, which has N bits, and a short tail. A step maps a vector whose tail is zero:
//
//	B(w, 0) = (w + C·M·w, X·M·w)
//
// where C and X are any fixed linear maps. Let G₀ be the image of B, and let each next space be the image
// of those vectors of the last whose tail is zero. A vector of Gⱼ has level j. Then:
//
//  1. dim G₀ ≤ N, and each space lies in the one before, by induction.
//  2. B keeps (w, 0) for each w in K. So dim K ≤ dim Gⱼ for every j.
//  3. If rⱼ vectors of Gⱼ have independent tails, then dim Gⱼ₊₁ ≤ dim Gⱼ − rⱼ.
//
// The rank of M is N − dim K, so it is at least Σ rⱼ. When that sum reaches N, there is no nonzero solution.
//
// To get the sum, take some vectors with independent tails. One of level j lies in G₀ to Gⱼ, so it adds j + 1.
//
// The solver keeps a few more vectors than a tail has bits, and so some sums of them have a zero tail. It maps those,
// which raises their level. If the spaces stop shrinking, these sums are solutions, and each is tested as one.
//
// Chance decides only whether an answer comes. Nothing above depends on how C, X or the first vectors were chosen.
package krylov

import (
	"context"
	"errors"
	"math/bits"

	"polarsearch/core/internal/kernel/gf2"
	"polarsearch/core/internal/kernel/share"
	"polarsearch/core/internal/kernel/sliced"
)

const (
	// tailBits trades steps against their cost. Of the 64 levels that a step adds, a share of
	// tailBits/stored goes to the rank, and each step reads all of the stored vectors.
	tailBits = 256
	stored   = tailBits + sliced.Lanes
)

// A System is a matrix that is known by its products.
type System struct {
	Unknowns, Equations int
	// Apply sets the values of the equations on 64 bit-sliced vectors.
	Apply func(values, vectors []uint64, crew *share.Crew)
}

// ErrUndecided is the error of a system on which the method gives no answer. That takes a matrix with much structure.
var ErrUndecided = errors.New("the iteration has not decided the system")

// errInconsistent reports what exact arithmetic cannot give.
var errInconsistent = errors.New("internal error: the iteration contradicts itself, " +
	"which points to a fault of the program or of this machine's memory; please report this function")

// Steps is about the number of products that a system of full rank takes.
func Steps(unknowns float64) float64 {
	return (unknowns/tailBits + 2) * stored / sliced.Lanes
}

// stepLimit is when the solver gives up, if it has shown no more than a rank. Where
// the method works at all, each step adds nearly as much to the rank as Steps assumes.
func stepLimit(rank int) int { return int(1.5*Steps(float64(rank))) + sliced.Lanes }

// Bytes is the memory that a Solver needs.
func Bytes(unknowns, equations float64) float64 {
	// An unknown has a bit in each row of a block, and a word among the vectors that are being mapped.
	return (gf2.Side/8+8)*unknowns + 8*equations
}

// A Solver is the work on one system. Its path depends on the system alone.
type Solver struct {
	system System
	fold   fold
	crew   share.Crew

	// steps counts the products so far.
	steps int
	// Stored vector i has levels[i] and tails[i], and row i of each block of heads.
	levels [stored]int32
	tails  [stored]tail
	heads  []gf2.Block

	// vectors and values are the input and the output of a product.
	vectors, values []uint64
}

// unused is the level of a place that holds no vector. A step puts a random one there, of level 0.
const unused = -1

// New returns a solver that has done no work.
func New(s System) *Solver {
	tiles := (s.Unknowns + sliced.TileSize - 1) / sliced.TileSize
	solver := &Solver{
		system:  s,
		fold:    newFold(s.Unknowns, s.Equations),
		heads:   make([]gf2.Block, tiles),
		vectors: make([]uint64, tiles*sliced.TileSize),
		values:  make([]uint64, s.Equations),
	}
	for i := range solver.levels {
		solver.levels[i] = unused
	}
	return solver
}

// Solve returns the unknowns that are 1 in a nonzero solution, or nil if there is none.
//
// Before each step it calls between with the share of the full rank that is shown so far.
// The solver can be saved in that call, and after the context has ended.
func (s *Solver) Solve(ctx context.Context, workers int, between func(done float64)) ([]int, error) {
	unknowns := s.system.Unknowns
	if unknowns == 0 {
		return nil, nil
	}

	s.crew.Workers = workers
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := newPlan(&s.levels, &s.tails)
		if next.rank > unknowns {
			return nil, errInconsistent
		}
		if s.steps >= stepLimit(next.rank) {
			return nil, ErrUndecided
		}
		between(float64(next.rank) / float64(unknowns))

		s.step(next)
		solutions, zeros := s.inspect(next)
		if solutions != 0 {
			support := s.support(bits.TrailingZeros64(solutions))
			if last := support[len(support)-1]; last >= unknowns {
				// Only a false state has an entry in the rest of the last tile.
				return nil, errInconsistent
			}
			return support, nil
		}

		// The rank alone is the proof. But at full rank the spaces end in zero, and to wait for
		// that takes a few steps, and shows up any stray error in the hours before.
		if next.rank == unknowns && zeros != 0 {
			return nil, nil
		}
		for ; zeros != 0; zeros &= zeros - 1 {
			s.levels[next.places[bits.TrailingZeros64(zeros)]] = unused
		}
	}
}

// inspect returns the lanes in which the last step mapped a nonzero solution, and those in which it mapped zero.
func (s *Solver) inspect(last *plan) (solutions, zeros uint64) {
	// Both have a zero tail, which is rare until the end.
	suspicious := false
	for _, place := range last.places {
		if s.tails[place] == (tail{}) {
			suspicious = true
		}
	}
	if !suspicious {
		return 0, 0
	}

	nonzero := occupiedLanes(s.vectors)
	breaking := occupiedLanes(s.values)
	return nonzero &^ breaking, ^nonzero
}

func occupiedLanes(words []uint64) (lanes uint64) {
	for _, word := range words {
		lanes |= word
	}
	return lanes
}

// support returns the unknowns that were 1 in one lane of the last step.
func (s *Solver) support(lane int) (unknowns []int) {
	for u, word := range s.vectors {
		if word>>lane&1 == 1 {
			unknowns = append(unknowns, u)
		}
	}
	return unknowns
}
