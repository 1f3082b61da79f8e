package immunity

import (
	"context"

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
	if err := checkCall(ctx, f); err != nil {
		return 0, nil, err
	}
	n := f.N()
	both := sidesOf(f)
	degree := f.Degree()

	// Even if the last degree does not fit, a quick early one may hold the answer.
	last := Optimal(n) - 1
	tooLarge := o.fit(o.sideCost(n, last))

	var atLast *boolfn.Func
	for d := range Optimal(n) {
		if d == degree && d > 0 {
			// Nothing lower annihilates either side, and f + 1 annihilates f.
			return d, both[1], nil
		}
		if tooLarge != nil && !o.sideCost(n, d).brief() {
			return d, nil, tooLarge
		}

		mayBeOptimal := atLast == nil && degree > last
		if mayBeOptimal && o.isPutOff(n, d) && tooLarge == nil {
			atLast, err = both.annihilator(ctx, last, o)
			if err != nil {
				return d, nil, err
			}
			if atLast == nil {
				break
			}
		}
		if atLast != nil && d == last {
			return d, atLast, nil
		}

		g, err := both.annihilator(ctx, d, o)
		if err != nil {
			return d, nil, furthest(err, tooLarge)
		}
		if g != nil {
			return d, g, nil
		}
	}
	return Optimal(n), nil, nil
}

// isPutOff reports whether a degree waits for the last. If the last has no annihilator, no
// other has, so it goes before those that cost nearly as much.
func (o Options) isPutOff(n, d int) bool {
	const dearShare = 0.05
	return o.sideCost(n, d).seconds() >= dearShare*o.sideCost(n, Optimal(n)-1).seconds()
}

// sideCost is the cost of the search for an annihilator of degree at most d, on one side of a balanced function.
func (o Options) sideCost(n, d int) cost {
	return o.searchCost(n, pair{e: d, d: zeroDegree}, balancedDensity)
}

// Annihilator returns a nonzero g of degree at most d with f·g = 0 or
// (f + 1)·g = 0, or nil if there is none.
func Annihilator(ctx context.Context, f *boolfn.Func, d int, o Options) (*boolfn.Func, error) {
	if err := checkCall(ctx, f); err != nil {
		return nil, err
	}
	d, err := degreeBound(f, "d", d)
	if err != nil {
		return nil, err
	}

	n := f.N()
	dearest := min(d, Optimal(n)-1)
	if err := o.fit(o.sideCost(n, dearest)); err != nil {
		return nil, err
	}
	both := sidesOf(f)
	if d < Optimal(n) {
		return both.annihilator(ctx, d, o)
	}

	// From this degree on both sides have one, or else the lighter does.
	// So the smaller system goes first, and the other is seldom needed.
	if newAnnihilators(both[1], d).Unknowns() < newAnnihilators(both[0], d).Unknowns() {
		both[0], both[1] = both[1], both[0]
	}
	return both.inTurn(ctx, d, o)
}

// sides holds a function and its complement. Its methods return an annihilator of the first
// if there is one, and else of the second, so the witness does not depend on the number of cores.
type sides [2]*boolfn.Func

func sidesOf(f *boolfn.Func) sides { return sides{f, f.Complement()} }

// worthSplitting is the cost from which it pays to solve both sides at once.
const worthSplitting = 1e8 * secondsPerProduct

// oneSideAnswers reports whether either side of a balanced function is sure to have an annihilator of degree
// at most d if the other has one.
//
// That holds with n = 2d + 1. Take the matrix with a row for each monomial of degree at most d, and a
// column for each input. Each side has half of the columns, which form a square matrix, and it has an annihilator just
// if that is singular. The rows span a self-dual code, and for such a code both halves have the same rank.
func oneSideAnswers(n, d int) bool { return n == 2*d+1 }

// annihilator tries both sides, at once if cores and memory allow.
func (s sides) annihilator(ctx context.Context, d int, o Options) (*boolfn.Func, error) {
	if s[0].N() <= maxTiny && !tinyHasAnnihilator(s[0], d) && !tinyHasAnnihilator(s[1], d) {
		return nil, ctx.Err()
	}
	if oneSideAnswers(s[0].N(), d) && s[0].Balanced() {
		return annihilator(ctx, s[0], d, o)
	}

	half := o.halved()
	each := o.sideCost(s[0].N(), d)
	roomForBoth := half.Workers > 0 && half.fit(each) == nil
	if !roomForBoth || each.seconds() < worthSplitting {
		return s.inTurn(ctx, d, o)
	}

	g, err := s.atOnce(ctx, d, o)
	if isMemoryError(err) {
		// A side outgrew its half, but it may fit in the whole.
		return s.inTurn(ctx, d, o)
	}
	return g, err
}

// inTurn gives all cores and memory to one side after the other.
func (s sides) inTurn(ctx context.Context, d int, o Options) (*boolfn.Func, error) {
	g, err := annihilator(ctx, s[0], d, o.part(0, 2))
	if err != nil {
		return nil, err
	}
	if g != nil {
		return g, nil
	}
	return annihilator(ctx, s[1], d, o.part(1, 2))
}

// atOnce gives half of the cores and memory to each side.
func (s sides) atOnce(ctx context.Context, d int, o Options) (*boolfn.Func, error) {
	options := o.halves()

	var found [2]*boolfn.Func
	group, ctx := errgroup.WithContext(ctx)
	for i, f := range s {
		group.Go(func() (err error) {
			found[i], err = annihilator(ctx, f, d, options[i])
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	if found[0] != nil {
		return found[0], nil
	}
	return found[1], nil
}
