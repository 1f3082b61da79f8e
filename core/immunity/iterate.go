package immunity

import (
	"context"
	"errors"
	"io"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/kernel/krylov"
	"polarsearch/core/internal/kernel/sliced"
)

// A sandwich gives a system's matrix as a mask between two Möbius transforms, as sliced.Sandwich takes it.
// The unknowns and the equations are points, in rising order.
type sandwich struct{ unknowns, kept, equations *boolfn.Func }

// ball returns the function that is 1 at the points of weight at most d.
func ball(n, d int) *boolfn.Func {
	f := boolfn.New(n)
	for i := range f.Words() {
		f.Words()[i] = cube.Ball(i, d) & cube.Valid(n)
	}
	return f
}

// system returns the matrix for the solver. Unless sources is nil, it gives the
// solver's unknown for each of the sandwich's, and these are so many in all.
func (s sandwich) system(sources []int32, unknowns int) krylov.System {
	product := sliced.NewSandwich(s.kept.N(), s.unknowns.Words(), s.kept.Words(), s.equations.Words(), sources)
	return krylov.System{Unknowns: unknowns, Equations: s.equations.Weight(), Apply: product.Apply}
}

// These versions must change with the sandwiches, with the symmetry's
// basis, and with the path or the saved state of package krylov.
var (
	iterationFormat = format{name: "iteration", version: 1}
	symmetricFormat = format{name: "symmetric", version: 1}
)

// leastSharedN is the least n at which the phases of a product are long enough to share among cores.
const leastSharedN = 18

// iterate returns a nonzero solution of the search's system, which is that of f and the pair,
// or nil if there is none. It writes out no equation. Its error may be krylov.ErrUndecided.
func (w witnessSearch) iterate(ctx context.Context, f *boolfn.Func, wanted pair) (*boolfn.Func, error) {
	s := findSymmetry(f)
	if s == nil {
		return w.iterateOnPoints(ctx)
	}

	// A system that is cut short has a solution, and may be the smaller one.
	if isCutShort := w.system.Unknowns() != wholeSystem(f, wanted).Unknowns(); isCutShort {
		return w.iterateOnPoints(ctx)
	}

	g, err := w.iterateOnOrbits(ctx, s, wanted)
	if errors.Is(err, krylov.ErrUndecided) {
		return w.iterateOnPoints(ctx)
	}
	return g, err
}

// wholeSystem returns the system whose solutions are all the witnesses of the pair.
func wholeSystem(f *boolfn.Func, wanted pair) checkable {
	if wanted.d == zeroDegree {
		return annihilatorsFrom(f, wanted.e, 0)
	}
	return newProducts(f, wanted)
}

func (w witnessSearch) iterateOnPoints(ctx context.Context) (*boolfn.Func, error) {
	matrix := w.system.sandwich().system(nil, w.system.Unknowns())
	unknowns, err := w.solveByProducts(ctx, matrix, iterationFormat)
	if err != nil || unknowns == nil {
		return nil, err
	}
	return w.system.function(slices.Values(unknowns)), nil
}

// iterateOnOrbits looks only for the witnesses that the symmetry keeps.
//
// The rotation keeps f and the weight of each point, so it keeps all three sets of the sandwich.
// Such a witness then needs one unknown for each orbit of unknowns, and one equation for each orbit of equations.
func (w witnessSearch) iterateOnOrbits(ctx context.Context, s *symmetry, wanted pair) (*boolfn.Func, error) {
	system := wholeSystem(s.f, wanted)
	matrix := system.sandwich()
	leaders, orbitOf := s.orbits(matrix.unknowns)
	matrix.equations, _ = s.orbits(matrix.equations)

	orbits, err := w.solveByProducts(ctx, matrix.system(orbitOf, leaders.Weight()), symmetricFormat)
	if err != nil || orbits == nil {
		return nil, err
	}

	var unknowns []int
	for u, orbit := range orbitOf {
		if _, isOne := slices.BinarySearch(orbits, int(orbit)); isOne {
			unknowns = append(unknowns, u)
		}
	}
	return s.undo(system.function(slices.Values(unknowns))), nil
}

// solveByProducts returns the unknowns that are 1 in a nonzero solution, or nil if there is none.
// It saves the solver when that is due, and when it stops without an answer.
func (w witnessSearch) solveByProducts(ctx context.Context, system krylov.System, saved format) ([]int, error) {
	var solver *krylov.Solver
	read := func(r io.Reader) (err error) {
		solver, err = krylov.Load(r, system)
		return err
	}
	if !w.saver.load(saved, read) {
		solver = krylov.New(system)
	}

	// A save counts as progress, so there is none unless a step was made.
	savedSteps := solver.Steps()
	save := func() {
		if solver.Steps() > savedSteps {
			w.saver.save(saved, solver.Save)
			savedSteps = solver.Steps()
		}
	}

	workers := w.workers()
	if w.n < leastSharedN {
		workers = 1
	}
	unknowns, err := solver.Solve(ctx, workers, func(done float64) {
		if w.Progress != nil {
			w.Progress(w.step, done)
		}
		if w.saver.due() {
			save()
		}
	})

	// An undecided solver is saved too, so that a later start goes straight on to elimination.
	wasStopped := err != nil && errors.Is(err, ctx.Err())
	if wasStopped || errors.Is(err, krylov.ErrUndecided) {
		save()
	}
	return unknowns, err
}
