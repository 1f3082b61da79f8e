package construct

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/carletfeng"
	"polarsearch/core/internal/cyclic"
	"polarsearch/core/internal/room"
)

// CarletFeng returns the function with support {0, 1, γ, …, γ^(2^(n−1)−2)}, where γ = α^generator.
func CarletFeng(m, generator int) (*boolfn.Func, error) {
	if err := room.CheckM(m); err != nil {
		return nil, err
	}
	n := 2 * m
	if err := cyclic.CheckGenerator(generator, 1<<n-1); err != nil {
		return nil, err
	}
	return carletfeng.Func(n, generator), nil
}

// BestCarletFeng returns the generator that gives the Carlet-Feng function of the highest
// nonlinearity, and that value. Past m = 10 it tries only a sample, and all is false.
func BestCarletFeng(ctx context.Context, m int) (generator, nonlinearity int, all bool, err error) {
	if err := room.CheckM(m); err != nil {
		return 0, 0, false, err
	}

	n := 2 * m
	best, all, err := carletfeng.Rank(ctx, n, 1, carletfeng.DefaultSample(n), func(float64) {})
	if err != nil {
		return 0, 0, false, err
	}
	return best[0].Generator, 1<<(n-1) - best[0].Peak/2, all, nil
}
