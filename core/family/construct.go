package family

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
)

// The constructions live in package construct. Under these names, the error of a bad argument is a *SpecError.

// Construction1 is [construct.PolarUnbalanced].
//
// Deprecated: Use [construct.PolarUnbalanced].
func Construction1(m, generator, shift int) (*boolfn.Func, error) {
	f, err := construct.PolarUnbalanced(m, generator, shift)
	return f, public(err)
}

// Construction2 is [construct.Polar]: the member of that polar frame with Λ' = {ξ^z : z in lambda}.
//
// Deprecated: Use [construct.Polar].
func Construction2(m, generator, shift int, lambda []int) (*boolfn.Func, error) {
	f, err := construct.Polar(m, generator, shift, lambda)
	return f, public(err)
}

// Construction2Variant is [construct.PolarVariant].
//
// Deprecated: Use [construct.PolarVariant].
func Construction2Variant(m, generator, shift int, lambda []int) (*boolfn.Func, error) {
	f, err := construct.PolarVariant(m, generator, shift, lambda)
	return f, public(err)
}

// CarletFeng is [construct.CarletFeng].
//
// Deprecated: Use [construct.CarletFeng].
func CarletFeng(m, generator int) (*boolfn.Func, error) {
	f, err := construct.CarletFeng(m, generator)
	return f, public(err)
}

// BestCarletFeng is [construct.BestCarletFeng].
//
// Deprecated: Use [construct.BestCarletFeng].
func BestCarletFeng(ctx context.Context, m int) (generator, nonlinearity int, all bool, err error) {
	generator, nonlinearity, all, err = construct.BestCarletFeng(ctx, m)
	return generator, nonlinearity, all, public(err)
}

// TuDeng is [construct.TuDeng].
//
// Deprecated: Use [construct.TuDeng].
func TuDeng(m int) (*boolfn.Func, error) {
	f, err := construct.TuDeng(m)
	return f, public(err)
}

// TangCarletTang is [construct.TangCarletTang].
//
// Deprecated: Use [construct.TangCarletTang].
func TangCarletTang(m int) (*boolfn.Func, error) {
	f, err := construct.TangCarletTang(m)
	return f, public(err)
}
