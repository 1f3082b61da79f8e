package paper

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
)

// A construction builds one function for each m.
type construction func(m int) (*boolfn.Func, error)

// The paper's own functions have the generator β and no shift.
func construction1(m int) (*boolfn.Func, error) { return construct.PolarUnbalanced(m, 1, 0) }
func construction2(m int) (*boolfn.Func, error) { return construct.Polar(m, 1, 0, nil) }
func variant(m int) (*boolfn.Func, error)       { return construct.PolarVariant(m, 1, 0, nil) }

func carletFeng(m int) (*boolfn.Func, error) { return construct.CarletFeng(m, 1) }

// construction2WithPrimitive returns Construction 2 with α^d in the place of α.
// That raises both β and ξ to the power d, and Λ' is the first q/2 + 1 powers of ξ.
func construction2WithPrimitive(m, d int) (*boolfn.Func, error) {
	q := 1 << m
	var lambda []int
	for z := range q/2 + 1 {
		lambda = append(lambda, z*d%(q+1))
	}
	return construct.Polar(m, d%(q-1), 0, lambda)
}

// satisfies turns a test of a function into a test of the construction that builds it.
func satisfies(build construction, holds func(m int, f *boolfn.Func) (bool, error)) test {
	return func(m int) (bool, error) {
		f, err := build(m)
		if err != nil {
			return false, err
		}
		return holds(m, f)
	}
}

// nonlinearityOf returns the nonlinearity of a construction, as a function of m.
func nonlinearityOf(build construction) func(m int) (int, error) {
	return func(m int) (int, error) {
		f, err := build(m)
		if err != nil {
			return 0, err
		}
		return f.Nonlinearity(), nil
	}
}

// bestCarletFeng returns the nonlinearity of Carlet and Feng's function with its best primitive element.
func bestCarletFeng(ctx context.Context, m int) (int, error) {
	_, best, _, err := construct.BestCarletFeng(ctx, m)
	return best, err
}

// ceiling returns a bound on the nonlinearity of Construction 2, for every Λ' and every generator.
func ceiling(ctx context.Context, m int) (int, error) {
	// By default, a space of polar has one generator of each class.
	frames, err := family.Space{Family: family.Polar, M: m}.List(ctx, nil)
	if err != nil {
		return 0, err
	}
	highest, _ := frames.Ceiling()
	return highest, nil
}
