package immunity

import (
	"context"
	"errors"
	"math"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/kernel/krylov"
	"polarsearch/core/internal/kernel/sliced"
)

// A search for one witness has two solvers. Elimination takes time with the cube of the number of unknowns, and
// memory with its square. Iteration takes time with the unknowns times the table, and memory with their sum.
//
// The two may find different witnesses. So the choice rests on the system's sizes and on whether it
// is saved, and never on the processor or the limit on memory. The times below are those of one usual core.

const (
	secondsPerProduct     = 1e-13
	secondsPerFilledWord  = 5e-9
	secondsPerStep        = 2e-4
	secondsPerStepPoint   = 3e-9
	secondsPerStepUnknown = 7e-9

	// savingHandicap gives a near tie to iteration if the work is saved, since its state is far smaller.
	savingHandicap = 1.25
	// mostEliminationBytes is the size from which iteration is preferred even if it is slower.
	mostEliminationBytes = 2 << 30
	// largestUnsavedN is the largest n at which no system takes hours.
	largestUnsavedN = 22
)

// seconds estimates the time on one core.
func (c cost) seconds() float64 {
	if c.iterates() {
		return c.iterating
	}
	return secondsPerProduct*c.products + secondsPerFilledWord*c.filling
}

func (c cost) iterates() bool { return c.iterating > 0 }

// eliminationCost is the cost of the pair's system by elimination, for a function of the given density.
func eliminationCost(n int, wanted pair, density float64) cost {
	if wanted.d == zeroDegree {
		return annihilatorCost(n, wanted.e, density)
	}
	return productCost(n, wanted.e, wanted.d)
}

// sizes estimates the numbers of unknowns and of equations in the pair's system.
func (p pair) sizes(n int, density float64) (unknowns, equations float64) {
	points := math.Ldexp(1, n)
	monomials := float64(cube.BallSize(n, p.e))
	if p.d == zeroDegree {
		return (1 - density) * monomials, density * (points - monomials)
	}
	return monomials, points - float64(cube.BallSize(n, p.d))
}

// iterationCost is the cost of a system of the given sizes by iteration.
func iterationCost(n int, unknowns, equations float64) cost {
	step := secondsPerStep + math.Ldexp(secondsPerStepPoint, n) + secondsPerStepUnknown*unknowns

	// The system lists its unknowns, and so does a symmetry. A tenth more covers
	// the tables, and a function that is not quite average.
	const indexBytes = 8
	bytes := sliced.SandwichBytes(n) + krylov.Bytes(unknowns, equations) + indexBytes*unknowns
	return cost{bytes: 1.1 * bytes, iterating: krylov.Steps(unknowns) * step}
}

// better returns the cost of the solver to use.
func (o Options) better(n int, elimination, iteration cost) cost {
	seconds := elimination.seconds()
	if o.Checkpoint != nil {
		seconds *= savingHandicap
	}
	if seconds <= iteration.seconds() && elimination.bytes <= mostEliminationBytes {
		return elimination
	}

	// Hours of work that a stop would lose are not begun merely because they take little memory.
	if n > largestUnsavedN && o.Checkpoint == nil {
		iteration.bytes = max(iteration.bytes, elimination.bytes)
	}
	return iteration
}

// searchCost is the cost of the search for a witness of the pair, for a function of the given density.
func (o Options) searchCost(n int, wanted pair, density float64) cost {
	unknowns, equations := wanted.sizes(n, density)
	return o.better(n, eliminationCost(n, wanted, density), iterationCost(n, unknowns, equations))
}

// witness returns a witness for the pair, which is not yet checked, or nil if there is none.
func (o Options) witness(ctx context.Context, f *boolfn.Func, wanted pair, step string) (*boolfn.Func, error) {
	return o.answer(f, wanted, step, func(s saver) (*boolfn.Func, error) {
		search := witnessSearch{
			system:  newSystem(f, wanted),
			n:       f.N(),
			cost:    eliminationCost(f.N(), wanted, density(f)),
			step:    step,
			saver:   s,
			Options: o,
		}
		return search.byEitherSolver(ctx, f, wanted)
	})
}

// newSystem returns a system that has a nonzero solution just when the pair has a witness.
func newSystem(f *boolfn.Func, wanted pair) checkable {
	if wanted.d == zeroDegree {
		return newAnnihilators(f, wanted.e)
	}
	return newProducts(f, wanted)
}

// byEitherSolver runs the better solver for the search's system, which is that of f and the pair.
func (w witnessSearch) byEitherSolver(ctx context.Context, f *boolfn.Func, wanted pair) (*boolfn.Func, error) {
	// A system of annihilators can be far smaller than the estimate, which must not then decide.
	elimination := w.cost
	if dense := w.denseCost(); dense.seconds() < elimination.seconds() && wanted.d == zeroDegree {
		elimination = dense
	}
	_, equations := wanted.sizes(w.n, density(f))
	iteration := iterationCost(w.n, float64(w.system.Unknowns()), equations)
	if !w.better(w.n, elimination, iteration).iterates() {
		return w.run(ctx)
	}

	if err := w.fit(iteration); err != nil {
		return nil, err
	}
	g, err := w.iterate(ctx, f, wanted)
	if !errors.Is(err, krylov.ErrUndecided) {
		return g, err
	}
	return w.run(ctx)
}
