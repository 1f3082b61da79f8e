package family

import (
	"math/bits"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
)

// Construction1 returns the paper's unbalanced function, with support γ^shift·Δ × U,
// where γ = β^generator and Δ = {1, γ, …, γ^(q/2−1)}. The paper has generator 1 and shift 0.
func Construction1(m, generator, shift int) (*boolfn.Func, error) {
	frame, err := NewFrame(Spec{Family: Polar, M: m, Generator: generator, Shift: shift})
	if err != nil {
		return nil, err
	}
	f := frame.layout().base.Clone()
	for _, x := range frame.layout().inputs[0] {
		f.Flip(x)
	}
	return f, nil
}

// Construction2 returns the paper's balanced function: the member of that polar frame
// with Λ' = {ξ^z : z in lambda}. A nil lambda stands for the paper's 0, 1, …, q/2.
func Construction2(m, generator, shift int, lambda []int) (*boolfn.Func, error) {
	frame, err := NewFrame(Spec{Family: Polar, M: m, Generator: generator, Shift: shift})
	if err != nil {
		return nil, err
	}
	if lambda == nil {
		return frame.Func(frame.First()), nil
	}
	if err := frame.Check(Choice{lambda}); err != nil {
		return nil, &SpecError{"lambda", strings.NewReplacer(" of group 0", "", "group 0", "it").Replace(err.Error())}
	}
	return frame.Func(Choice{lambda}), nil
}

// Construction2Variant returns the variant in the paper's remark, in which the coset
// with Λ' follows the whole ones and does not precede them. It is Construction2 read backwards.
func Construction2Variant(m, generator, shift int, lambda []int) (*boolfn.Func, error) {
	if _, err := NewFrame(Spec{Family: Polar, M: m, Generator: generator, Shift: shift}); err != nil {
		return nil, err
	}
	return Construction2(m, -generator, mod(1-1<<(m-1)-shift, 1<<m-1), lambda)
}

// CarletFeng returns the function with support {0, 1, γ, …, γ^(2^(n−1)−2)}, where γ = α^generator.
func CarletFeng(m, generator int) (*boolfn.Func, error) {
	if m < MinM || m > MaxM {
		return nil, outOfRange("m", m, MinM, MaxM)
	}
	if err := checkGenerator(generator, 1<<(2*m)-1); err != nil {
		return nil, err
	}
	return carletFeng(2*m, generator), nil
}

func carletFeng(n, generator int) *boolfn.Func {
	k, f := field.New(n), boolfn.New(n)
	f.Flip(0)
	for _, x := range k.Powers(1, k.Exp(generator), 1<<(n-1)-1) {
		f.Flip(x)
	}
	return f
}

// bivariate returns the function of (x, y), which is input x·q + y, that is
// g(x·y^sign) for xy ≠ 0, is axis(y) on x = 0, and is 0 elsewhere. Here g has
// the support {β^0, …, β^(q/2−1)}, and axis is given g.
func bivariate(m, sign int, axis func(y uint32, g bool) bool) (*boolfn.Func, error) {
	if m < MinM || m > MaxM {
		return nil, outOfRange("m", m, MinM, MaxM)
	}
	k, q, f := field.New(m), 1<<m, boolfn.New(2*m)
	if axis(0, false) {
		f.Flip(0)
	}
	for j, y := range k.Powers(1, k.Exp(1), q-1) {
		if axis(y, j < q/2) {
			f.Flip(y)
		}
		for _, x := range k.Powers(k.Exp(-sign*j), k.Exp(1), q/2) {
			f.Flip(x<<m | y)
		}
	}
	return f, nil
}

// TuDeng returns Tu and Deng's function: g(x/y) for xy ≠ 0, and g(y) on x = 0.
func TuDeng(m int) (*boolfn.Func, error) {
	return bivariate(m, -1, func(_ uint32, g bool) bool { return g })
}

// TangCarletTang returns Tang, Carlet and Tang's function: g(xy) for x ≠ 0, and
// Dobbertin's balanced function on x = 0.
func TangCarletTang(m int) (*boolfn.Func, error) {
	return bivariate(m, 1, func(y uint32, _ bool) bool { return dobbertin(m, y) })
}

// dobbertin is a balanced function of high nonlinearity on m variables.
func dobbertin(m int, y uint32) bool {
	half := m / 2
	high, low := y>>half&(1<<half-1), y&(1<<half-1)
	if m%2 == 0 && high == 0 {
		return dobbertin(half, low)
	}
	return (bits.OnesCount32(high&low)+int(y>>(2*half)))%2 == 1
}
