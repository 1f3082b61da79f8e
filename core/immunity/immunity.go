// Package immunity computes algebraic immunity (AI) and resistance to fast
// algebraic attacks (FAA) by rank, and proves optimal AI by a coset certificate.
//
// Every answer is exact. That no witness exists is shown by a system of full
// rank, and a witness is checked against the function before it is returned.
package immunity

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/gf2"
)

// Options bound and follow a computation. The zero value uses all cores and sets no limit.
type Options struct {
	// Workers is the number of cores to use, or zero for all.
	Workers int
	// MaxMemory bounds the bytes of the linear algebra, unless it is zero.
	MaxMemory int64
	// Progress, unless nil, is called often with the current step and its
	// estimated share done. Calls do not overlap.
	Progress func(step string, done float64)
}

// A MemoryError reports work that was left out because of Options.MaxMemory.
type MemoryError struct {
	// Need is an estimate of the limit, in bytes, under which the work would fit.
	Need int64
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the computation needs about %d MiB", e.Need>>20+1)
}

func (o Options) workers() int {
	if o.Workers > 0 {
		return o.Workers
	}
	return runtime.GOMAXPROCS(0)
}

// fit returns a MemoryError if work of the given size passes the limit.
func (o Options) fit(c cost) error {
	if o.MaxMemory > 0 && c.bytes > float64(o.MaxMemory) {
		return &MemoryError{int64(c.bytes)}
	}
	return nil
}

// solve runs one system, whose estimated cost is c.
func (o Options) solve(ctx context.Context, s gf2.System, c cost, step string) (*gf2.Kernel, error) {
	options := gf2.Options{Workers: o.workers(), MaxBytes: o.MaxMemory}
	if o.Progress != nil {
		options.Progress = func(products float64) { o.Progress(step, min(products/(c.products+1), 1)) }
	}
	k, err := gf2.Solve(ctx, s, options)
	if errors.Is(err, gf2.ErrTooLarge) {
		// The estimate assumed a system of full rank. This is the worst case.
		return nil, &MemoryError{int64(gf2.Bytes(float64(s.Unknowns()), float64(s.Unknowns()))/4) + 4<<20}
	}
	return k, err
}

// Optimal returns ⌈n/2⌉, the largest AI of a function of n variables.
func Optimal(n int) int { return (n + 1) / 2 }

// combine returns the function that is 1 at the points of vector i of a kernel.
func combine(n int, k *gf2.Kernel, i int, points []uint32) *boolfn.Func {
	g := boolfn.New(n)
	for u := range k.Support(i) {
		g.Flip(points[u])
	}
	return g
}

// checkWitness returns the degree of f·g, after making sure that g is nonzero,
// of degree at most e, and that the product has degree at most d.
func checkWitness(f, g *boolfn.Func, e, d int) (int, error) {
	degree, product := g.Degree(), f.Mul(g).Degree()
	if degree < 0 || degree > e || product > d {
		return 0, fmt.Errorf("internal error: a witness for (e, d) = (%d, %d) has degrees (%d, %d); please report this function", e, d, degree, product)
	}
	return product, nil
}
