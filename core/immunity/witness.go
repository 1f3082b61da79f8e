package immunity

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/kernel/gf2"
)

// A checkable is a system that can try one vector against all of its equations at once, by transforms.
type checkable interface {
	gf2.System
	// function returns the g of the vector that is 1 at the given unknowns.
	function(unknowns iter.Seq[int]) *boolfn.Func
	// broken returns a table that is 1 at the names of the equations that g breaks.
	broken(g *boolfn.Func) *boolfn.Func
	// take makes the first few of the named equations the current batch, and returns the others.
	take(equations []uint32) (rest []uint32)
	// sandwich returns the whole matrix, by its products.
	sandwich() sandwich
	// position returns how far Next has come.
	position() uint64
	// seek makes Next go on from a position, and reports whether the system has it.
	seek(position uint64) bool
}

// A witnessSearch looks for one nonzero solution of a system, or shows that there is none.
//
// It first walks through the equations in order. That is quickest by far for a function with no structure,
// where each equation removes an unknown. But at a low degree there are up to 2^n equations for a few
// unknowns, and a vector that solves the early ones makes the walk read them all, to no effect.
//
// So once the walk has wasted as much as the other way costs, the search turns to counterexamples. It tries a
// random vector of the basis against all equations at once, and goes on with a sample of those that it breaks.
// Chance decides only the time taken: a witness has passed every equation, and none is reported
// only when true equations have emptied the basis.
type witnessSearch struct {
	system checkable
	// n is the number of variables, and cost that of the walk at full rank.
	n     int
	cost  cost
	step  string
	saver saver
	Options
}

// These costs are in bit products, of which the solver does some thousands in a nanosecond.
// They only set the moment of the turn, so they need be right within a small factor.
const (
	productsPerBatch       = 5e7
	productsPerCoefficient = 2e4
	// A trial takes a few transforms of the table.
	productsPerTrialWord = 2e5
	// leastWaste keeps small systems on the walk, whose witness then depends on no estimate.
	leastWaste = 1e10
)

// batchCost is the whole cost of a batch, in bit products.
func batchCost(e gf2.Effort) float64 {
	return productsPerBatch + productsPerCoefficient*float64(e.Unknowns) + e.Products
}

// trialCost is the cost of trying one vector against all equations.
func (w witnessSearch) trialCost() float64 {
	return math.Ldexp(productsPerTrialWord, w.n-cube.WordVariables)
}

// denseCost is the cost of eliminating all unknowns by equations that come in no order.
func (w witnessSearch) denseCost() cost {
	unknowns := float64(w.system.Unknowns())
	return cost{bytes: float64(worstBytes(w.system.Unknowns())), products: unknowns * unknowns * unknowns / 3}
}

// run returns a nonzero solution, or nil if there is none.
func (w witnessSearch) run(ctx context.Context) (*boolfn.Func, error) {
	patience := math.Inf(1)
	if dense := w.denseCost(); w.fit(dense) == nil {
		patience = max(dense.products+w.trialCost(), leastWaste)
	}
	return w.runWith(ctx, patience)
}

// runWith turns to counterexamples once the walk has wasted more bit products than the patience.
func (w witnessSearch) runWith(ctx context.Context, patience float64) (*boolfn.Func, error) {
	state, err := w.resume()
	if err != nil {
		return nil, err
	}

	if state.Phase == walking {
		if err := w.narrow(ctx, state, w.system, w.cost, patience); err != nil {
			return nil, err
		}
		if state.kernel.Dimension() == 0 {
			return nil, nil
		}
		if state.Wasted <= patience {
			return w.system.function(state.kernel.Support(0)), nil
		}
		state.tally = tally{Phase: betweenRounds}
	}
	return w.byCounterexamples(ctx, state)
}

// byCounterexamples narrows a basis that spans at least the solutions.
func (w witnessSearch) byCounterexamples(ctx context.Context, state *elimination) (*boolfn.Func, error) {
	rng := rand.New(state.chance)
	for state.kernel.Dimension() > 0 {
		if state.Phase == betweenRounds {
			g := w.system.function(state.kernel.Sum(someOf(rng, state.kernel.Dimension())))
			if solves := !w.beginRound(state, g); solves {
				return g, nil
			}
		}
		if err := w.finishRound(ctx, state); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// beginRound picks some of the equations that g breaks, and reports whether there are any.
func (w witnessSearch) beginRound(state *elimination, g *boolfn.Func) bool {
	// Twice the dimension leaves room for equations that repeat each other.
	dimension := state.kernel.Dimension()
	state.round.left = sampleSupport(rand.New(state.chance), w.system.broken(g), 2*dimension+gf2.Side)
	if len(state.round.left) == 0 {
		return false
	}

	state.Phase = inRound
	state.Wasted = 0
	state.Dimension = int64(dimension)
	return true
}

// finishRound narrows the basis by the round's equations, for as long as that pays.
func (w witnessSearch) finishRound(ctx context.Context, state *elimination) error {
	if err := w.narrow(ctx, state, &state.round, w.denseCost(), w.trialCost()); err != nil {
		return err
	}
	if int64(state.kernel.Dimension()) == state.Dimension {
		return errors.New("internal error: a broken equation removed no solution; please report this function")
	}

	state.Phase = betweenRounds
	state.round.left = nil
	return nil
}

// narrow takes in equations until none is left, or more bit products than the limit are wasted.
// It saves the state when that is due, and when the context ends. c is the cost of the phase.
func (w witnessSearch) narrow(
	ctx context.Context, state *elimination, equations gf2.System, c cost, limit float64,
) error {
	options := w.solver(c, w.step)
	if show := options.Progress; show != nil {
		earlier := state.Products
		options.Progress = func(products float64) { show(earlier + products) }
	}

	options.Enough = func(e gf2.Effort) bool {
		state.count(e)
		if state.Wasted > limit {
			return true
		}
		if w.saver.due() {
			state.saveTo(w.saver)
		}
		return false
	}

	err := state.kernel.Narrow(ctx, equations, options)
	if wasStopped := err != nil && errors.Is(err, ctx.Err()); wasStopped {
		state.saveTo(w.saver)
	}
	return solverError(err, w.system)
}

// A selection is some of a system's equations, in any order.
type selection struct {
	checkable
	left []uint32
}

// Next implements gf2.System.
func (s *selection) Next(int) (reach int, ok bool) {
	if len(s.left) == 0 {
		return 0, false
	}
	s.left = s.take(s.left)
	return s.Unknowns(), true
}

// someOf returns a random subset of 0..count−1 that is not empty.
func someOf(rng *rand.Rand, count int) (subset []int) {
	for len(subset) == 0 {
		for i := range count {
			if rng.IntN(2) == 1 {
				subset = append(subset, i)
			}
		}
	}
	return subset
}

// sampleSupport returns so many points of the support of f, or all if it has fewer, in random order.
func sampleSupport(rng *rand.Rand, f *boolfn.Func, count int) []uint32 {
	// The support is cut into equal runs, and each gives one point.
	weight := int64(f.Weight())
	runs := min(int64(count), weight)
	points := make([]uint32, 0, runs)

	table := f.Words()
	word := 0
	var before int64
	for run := range runs {
		from := run * weight / runs
		to := (run + 1) * weight / runs
		rank := from + rng.Int64N(to-from)

		for before+int64(bits.OnesCount64(table[word])) <= rank {
			before += int64(bits.OnesCount64(table[word]))
			word++
		}
		marks := table[word]
		for range rank - before {
			marks &= marks - 1
		}
		points = append(points, cube.Lowest(word, marks))
	}

	rng.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	return points
}
