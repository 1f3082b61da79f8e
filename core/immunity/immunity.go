// Package immunity computes algebraic immunity (AI) and resistance to fast
// algebraic attacks (FAA) by rank, and proves optimal AI by a coset certificate.
//
// Every answer is exact. That no witness exists is shown by a system of full
// rank, and a witness is checked against the function before it is returned.
//
// A bound on a degree is at least −1, the degree of the zero function, and a bound
// above n means n. A lower bound, a nil function and a nil context are errors.
package immunity

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
)

// zeroDegree is the degree of the zero function. A product of at most this degree is zero.
const zeroDegree = -1

// Optimal returns ⌈n/2⌉, the largest AI of a function of n variables.
func Optimal(n int) int { return n>>1 + n&1 }

var (
	errNoContext  = errors.New("the context is nil; pass context.Background() if there is none")
	errNoFunction = errors.New("the function is nil or zero; make it with boolfn.New or boolfn.ParseHex")
)

// checkFunction returns an error unless f is a whole truth table.
func checkFunction(f *boolfn.Func) error {
	if f == nil || f.N() == 0 {
		return errNoFunction
	}
	if f.Words()[0]&^cube.Valid(f.N()) != 0 {
		return fmt.Errorf("the function's table has bits past 2^%d, which must be zero", f.N())
	}
	return nil
}

// checkCall checks the arguments that every computation takes.
func checkCall(ctx context.Context, f *boolfn.Func) error {
	if ctx == nil {
		return errNoContext
	}
	return checkFunction(f)
}

// degreeBound returns a caller's bound, which errors call by the given name, within −1..n.
func degreeBound(f *boolfn.Func, name string, bound int) (int, error) {
	if bound < zeroDegree {
		return 0, fmt.Errorf("%s = %d is no degree: the least is -1, that of the zero function", name, bound)
	}
	return min(bound, f.N()), nil
}

// combine returns the function that is 1 at the points of some unknowns. Unknown u stands for points[u].
func combine(n int, unknowns iter.Seq[int], points []uint32) *boolfn.Func {
	g := boolfn.New(n)
	for u := range unknowns {
		g.Flip(points[u])
	}
	return g
}

// checkWitness returns the degree of f·g, after making sure that g is nonzero,
// of degree at most e, and that the product has degree at most d.
func checkWitness(f, g *boolfn.Func, e, d int) (int, error) {
	degree := g.Degree()
	productDegree := f.Mul(g).Degree()
	if degree == zeroDegree || degree > e || productDegree > d {
		return 0, fmt.Errorf(
			"internal error: a witness for (e, d) = (%d, %d) has degrees (%d, %d); please report this function",
			e, d, degree, productDegree)
	}
	return productDegree, nil
}
