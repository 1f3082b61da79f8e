package construct

import (
	"context"
	"math"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/carletfeng"
	"polarsearch/core/internal/algebra/cyclic"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// CarletFeng is [CarletFengN] at n = 2m.
func CarletFeng(m, generator int) (*boolfn.Func, error) {
	if err := frame.CheckM(m); err != nil {
		return nil, err
	}
	return CarletFengN(2*m, generator)
}

// CarletFengN returns the function of n variables with support {0, 1, γ, …, γ^(2^(n−1)−2)},
// where γ = α^generator. The number n is from 4 to 24, and may be odd.
func CarletFengN(n, generator int) (*boolfn.Func, error) {
	if err := frame.CheckN(n); err != nil {
		return nil, err
	}
	if err := cyclic.CheckGenerator(generator, 1<<n-1); err != nil {
		return nil, setting.Blame("generator", err)
	}
	return carletfeng.Func(n, generator), nil
}

// BestCarletFeng is [BestCarletFengN] at n = 2m.
func BestCarletFeng(ctx context.Context, m int) (generator, nonlinearity int, all bool, err error) {
	if err := frame.CheckM(m); err != nil {
		return 0, 0, false, err
	}
	return BestCarletFengN(ctx, 2*m)
}

// BestCarletFengN returns the generator that gives the Carlet-Feng function of n variables with the
// highest nonlinearity, and that value. Past n = 20 it tries only a sample, and all is false.
func BestCarletFengN(ctx context.Context, n int) (generator, nonlinearity int, all bool, err error) {
	if err := frame.CheckN(n); err != nil {
		return 0, 0, false, err
	}
	return bestOfSample(ctx, n, carletfeng.DefaultSample(n))
}

// BestCarletFengOfAll is [BestCarletFengN] over all primitive elements. That takes minutes at n = 23 and 24.
func BestCarletFengOfAll(ctx context.Context, n int) (generator, nonlinearity int, err error) {
	generator, nonlinearity, _, err = bestOfSample(ctx, n, math.MaxInt)
	return generator, nonlinearity, err
}

func bestOfSample(ctx context.Context, n, sample int) (generator, nonlinearity int, all bool, err error) {
	if err := frame.CheckN(n); err != nil {
		return 0, 0, false, err
	}

	best, all, err := carletfeng.Rank(ctx, n, 1, sample, func(float64) {})
	if err != nil {
		return 0, 0, false, err
	}
	return best[0].Generator, 1<<(n-1) - best[0].Peak/2, all, nil
}
