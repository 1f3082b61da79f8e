package immunity

import (
	"context"
	"errors"
	"io"
	"math"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/gf2"
)

// This file finds all solutions of a system, where witness.go finds one.

// basisFormat is that of a finished basis, which is the answer of such a system.
var basisFormat = format{name: "basis", version: 1}

// solve returns a basis of the solutions of the pair's system, whose estimated cost is c.
func (o Options) solve(
	ctx context.Context, f *boolfn.Func, wanted pair, system checkable, c cost, step string,
) (*gf2.Kernel, error) {
	// At d = −1 a pair has either system, and a basis means nothing in the unknowns of the other.
	question := wanted.name() + "-basis"
	if _, inMonomials := system.(*products); inMonomials && wanted.d == zeroDegree {
		question += "-of-monomials"
	}
	s := o.saverFor(f, question)
	search := witnessSearch{system: system, n: f.N(), cost: c, step: step, saver: s, Options: o}
	if kernel, recalled, err := search.recallBasis(); recalled {
		return kernel, err
	}

	// Guards are built on the bases of multipliers, and so are the paths of searches. Those bases
	// must not depend on the memory limit, so they are left to the walk.
	patience := math.Inf(1)
	if dense := search.denseCost(); wanted.d == zeroDegree && o.fit(dense) == nil {
		patience = max(dense.products+search.trialCost(), leastWaste)
	}
	kernel, err := search.all(ctx, patience)
	if err != nil {
		return nil, err
	}

	if o.Checkpoint != nil {
		o.Checkpoint.Finish(s.system, basisFormat.writer(kernel.Save))
	}
	return kernel, nil
}

// recallBasis returns the finished basis if the checkpoint has it, or the error that it does not fit in memory.
func (w witnessSearch) recallBasis() (kernel *gf2.Kernel, recalled bool, tooLarge error) {
	if w.Checkpoint == nil {
		return nil, false, nil
	}

	read := func(r io.Reader) (err error) {
		kernel, err = gf2.Load(r, w.system.Unknowns(), w.solver(w.cost, w.step))
		if errors.Is(err, gf2.ErrTooLarge) {
			tooLarge = solverError(err, w.system)
			return nil
		}
		return err
	}
	recalled = w.Checkpoint.Recall(w.saver.system, basisFormat.reader(read))
	return kernel, recalled, tooLarge
}

// all returns a basis of the solutions. It turns to counterexamples as runWith does, and
// then ends only when each vector of the basis has passed every equation.
func (w witnessSearch) all(ctx context.Context, patience float64) (*gf2.Kernel, error) {
	state, err := w.resume()
	if err != nil {
		return nil, err
	}
	if state.Phase == walking {
		if err := w.narrow(ctx, state, w.system, w.cost, patience); err != nil {
			return nil, err
		}
		if state.Wasted <= patience {
			return state.kernel, nil
		}
		state.tally = tally{Phase: betweenRounds}
	}

	for {
		// This ends when a random vector passes. Then it is likely that all do, but not yet shown.
		if _, err := w.byCounterexamples(ctx, state); err != nil {
			return nil, err
		}

		if float64(state.kernel.Dimension())*w.trialCost() > w.walkCost() {
			state.tally = tally{Phase: walking}
			return state.kernel, w.narrow(ctx, state, w.system, w.cost, math.Inf(1))
		}
		allPass, err := w.tryEach(ctx, state)
		if err != nil {
			return nil, err
		}
		if allPass {
			return state.kernel, nil
		}
	}
}

// walkCost is about what it costs to read all equations of a balanced function, in bit products.
func (w witnessSearch) walkCost() float64 {
	batches := math.Ldexp(balancedDensity, w.n) / gf2.Side
	return batches * batchCost(gf2.Effort{Unknowns: w.system.Unknowns()})
}

// tryEach reports whether each vector of the basis passes every equation. If one does not, it begins a round.
func (w witnessSearch) tryEach(ctx context.Context, state *elimination) (allPass bool, err error) {
	for i := range state.kernel.Dimension() {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if w.beginRound(state, w.system.function(state.kernel.Support(i))) {
			return false, nil
		}
	}
	return true, nil
}
