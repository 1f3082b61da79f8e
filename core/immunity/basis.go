package immunity

import (
	"context"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/gf2"
)

// A Basis spans the annihilators of one function up to some degree. Their tables together
// can be huge, so it makes one at a time. Annihilators makes a Basis; a nil or zero one is empty.
type Basis struct {
	system *annihilators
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
	kernel, err := o.solve(ctx, system, c, annihilatorStep(d))
	if err != nil {
		return nil, err
	}
	return &Basis{system: system, kernel: kernel}, nil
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
	if _, err := checkWitness(b.system.f, g, b.system.d, zeroDegree); err != nil {
		return nil, err
	}
	return g, nil
}
