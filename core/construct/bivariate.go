package construct

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/internal/search/frame"
)

// TuDeng returns Tu and Deng's function of (x, y) in GF(q)², which is input x·q + y. It is g(x/y) for
// xy ≠ 0, g(y) on x = 0, and 0 elsewhere, where g is 1 on the first q/2 powers of the primitive element.
func TuDeng(m int) (*boolfn.Func, error) {
	if err := frame.CheckM(m); err != nil {
		return nil, err
	}

	k := field.New(m)
	q := 1 << m
	f := offTheAxes(k, m, -1)
	for _, y := range k.Powers(1, k.Exp(1), q/2) {
		f.Flip(y)
	}
	return f, nil
}

// TangCarletTang returns Tang, Carlet and Tang's function. With the inputs and the g of TuDeng,
// it is g(xy) for x ≠ 0, and Dobbertin's balanced function on x = 0.
func TangCarletTang(m int) (*boolfn.Func, error) {
	if err := frame.CheckM(m); err != nil {
		return nil, err
	}

	f := offTheAxes(field.New(m), m, 1)
	balanceOnAxis(f, m)
	return f, nil
}

// Dobbertin returns a balanced function by the method of H. Dobbertin, "Construction of bent functions and balanced
// Boolean functions with high nonlinearity" (1994). With the inputs and the g of TuDeng, it is the bent
// function g(x/y) for xy ≠ 0, and Dobbertin's balanced function u of m variables on x = 0.
//
// Its nonlinearity is 2^(n−1) − q + NL(u). It lies too near to a bent function to be FAA-good.
func Dobbertin(m int) (*boolfn.Func, error) {
	if err := frame.CheckM(m); err != nil {
		return nil, err
	}

	f := offTheAxes(field.New(m), m, -1)
	balanceOnAxis(f, m)
	return f, nil
}

// balanceOnAxis puts Dobbertin's balanced function of m variables on the line x = 0, where f must be 0.
func balanceOnAxis(f *boolfn.Func, m int) {
	for y := range uint32(1) << m {
		if dobbertin(m, y) {
			f.Flip(y)
		}
	}
}

// offTheAxes returns the function that is g(x·y^power) for xy ≠ 0, and 0 elsewhere.
func offTheAxes(k *field.Field, m, power int) *boolfn.Func {
	q := 1 << m
	f := boolfn.New(2 * m)
	for j, y := range k.Powers(1, k.Exp(1), q-1) {
		// This is the x with x·y^power = 1, where g's support begins.
		first := k.Exp(-power * j)
		for _, x := range k.Powers(first, k.Exp(1), q/2) {
			f.Flip(x<<m | y)
		}
	}
	return f
}

// dobbertin is a balanced function of high nonlinearity on m variables. For even m it is the inner
// product of the two halves of y, which is bent, with a smaller one of its kind where the high half
// is 0. For odd m it is that inner product plus the variable that is left over.
func dobbertin(m int, y uint32) bool {
	half := m / 2
	mask := uint32(1)<<half - 1
	low := y & mask
	high := y >> half & mask
	if m%2 == 0 && high == 0 {
		return dobbertin(half, low)
	}

	leftOver := int(y >> (2 * half))
	return (bits.OnesCount32(high&low)+leftOver)%2 == 1
}
