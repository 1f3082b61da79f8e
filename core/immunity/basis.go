package immunity

import (
	"context"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/gf2"
)

// A Basis spans the annihilators or the multipliers of one function, up to some degree. Their tables together can
// be huge, so it makes one at a time. Annihilators and MultiplierBasis make one; a nil or zero one is empty.
type Basis struct {
	f *boolfn.Func
	pair
	system checkable
	kernel *gf2.Kernel
}

// Annihilators returns a basis of the g of degree at most d with f·g = 0.
// The caller leaves f unchanged while the basis is in use.
func Annihilators(ctx context.Context, f *boolfn.Func, d int, o Options) (*Basis, error) {
	if err := checkCall(ctx, f); err != nil {
		return nil, err
	}
	d, err := degreeBound(f, "d", d)
	if err != nil {
		return nil, err
	}
	c := annihilatorCost(f.N(), d, density(f))
	if err := o.fit(c); err != nil {
		return nil, err
	}

	system := annihilatorsFrom(f, d, 0)
	kernel, err := o.solve(ctx, f, pair{e: d, d: zeroDegree}, system, c, annihilatorStep(d))
	if err != nil {
		return nil, err
	}
	return &Basis{f: f, pair: pair{e: d, d: zeroDegree}, system: system, kernel: kernel}, nil
}

// MultiplierBasis returns a basis of the g of degree at most e with deg(f·g) ≤ d. It takes far less
// memory than Multipliers where there are many. The caller leaves f unchanged while it is in use.
func MultiplierBasis(ctx context.Context, f *boolfn.Func, e, d int, o Options) (*Basis, error) {
	wanted, err := checkedPair(ctx, f, e, d)
	if err != nil {
		return nil, err
	}
	if wanted.d == zeroDegree {
		return Annihilators(ctx, f, wanted.e, o)
	}

	system, kernel, err := solveProducts(ctx, f, wanted, o)
	if err != nil {
		return nil, err
	}
	return &Basis{f: f, pair: wanted, system: system, kernel: kernel}, nil
}

// Dimension returns the number of functions in the basis.
func (b *Basis) Dimension() int {
	if b == nil || b.kernel == nil {
		return 0
	}
	return b.kernel.Dimension()
}

// At returns function i of the basis, counted from 0, after checking it against f.
func (b *Basis) At(i int) (*boolfn.Func, error) {
	if i < 0 || i >= b.Dimension() {
		return nil, fmt.Errorf("a basis of %d functions has none numbered %d", b.Dimension(), i)
	}
	g := b.system.function(b.kernel.Support(i))
	if _, err := checkWitness(b.f, g, b.e, b.d); err != nil {
		return nil, err
	}
	return g, nil
}
