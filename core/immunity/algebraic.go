package immunity

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"polarsearch/core/boolfn"
)

// Algebraic returns the algebraic immunity of f: the least degree of a nonzero
// annihilator of f or of f + 1. Constants have 0. With an error, the number is
// the lower bound that had been shown by then.
//
// The witness is such an annihilator, or nil if the immunity is optimal; then
// one is sure to exist, and Annihilator finds it.
func Algebraic(ctx context.Context, f *boolfn.Func, o Options) (ai int, witness *boolfn.Func, err error) {
	n, sides := f.N(), [2]*boolfn.Func{f, f.Complement()}
	tooLarge := o.fit(annihilatorCost(n, Optimal(n)-1, 0.5))
	for d := range Optimal(n) {
		if tooLarge != nil && !annihilatorCost(n, d, 0.5).brief() {
			return d, nil, tooLarge
		}
		if g, err := eitherAnnihilator(ctx, sides, d, o); g != nil || err != nil {
			return d, g, furthest(err, tooLarge)
		}
	}
	return Optimal(n), nil, nil
}

// furthest prefers the memory that the whole answer needs to that of one step.
func furthest(err, tooLarge error) error {
	if _, ok := errors.AsType[*MemoryError](err); ok && tooLarge != nil {
		return tooLarge
	}
	return err
}

// Annihilator returns a nonzero g of degree at most d with f·g = 0 or
// (f + 1)·g = 0, or nil if there is none.
func Annihilator(ctx context.Context, f *boolfn.Func, d int, o Options) (*boolfn.Func, error) {
	n, sides := f.N(), [2]*boolfn.Func{f, f.Complement()}
	if err := o.fit(annihilatorCost(n, min(d, Optimal(n)-1), 0.5)); err != nil {
		return nil, err
	}
	if d < Optimal(n) {
		return eitherAnnihilator(ctx, sides, d, o)
	}
	// Both sides have one, or else the lighter does. Take the smaller system.
	if len(newAnnihilators(sides[1], d).points) < len(newAnnihilators(f, d).points) {
		sides[0], sides[1] = sides[1], sides[0]
	}
	return firstAnnihilator(ctx, sides, d, o)
}

func firstAnnihilator(ctx context.Context, sides [2]*boolfn.Func, d int, o Options) (*boolfn.Func, error) {
	if g, err := annihilator(ctx, sides[0], d, o); g != nil || err != nil {
		return g, err
	}
	return annihilator(ctx, sides[1], d, o)
}

// eitherAnnihilator tries both sides, at once if cores and memory allow.
func eitherAnnihilator(ctx context.Context, sides [2]*boolfn.Func, d int, o Options) (*boolfn.Func, error) {
	half := Options{Workers: o.workers() / 2, MaxMemory: (o.MaxMemory + 1) / 2}
	if c := annihilatorCost(sides[0].N(), d, 0.5); half.Workers == 0 || half.fit(c) != nil || c.products < 1e8 {
		return firstAnnihilator(ctx, sides, d, o)
	}
	var found [2]*boolfn.Func
	group, inner := errgroup.WithContext(ctx)
	for i, f := range sides {
		side := half
		if i == 0 {
			side.Progress = o.Progress
		}
		group.Go(func() (err error) {
			found[i], err = annihilator(inner, f, d, side)
			return err
		})
	}
	err := group.Wait()
	if _, ok := errors.AsType[*MemoryError](err); ok {
		return firstAnnihilator(ctx, sides, d, o)
	}
	if err != nil || found[0] != nil {
		return found[0], err
	}
	return found[1], nil
}
