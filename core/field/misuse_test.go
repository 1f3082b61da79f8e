package field

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/internal/testkit/panics"
)

func TestABrokenPreconditionPanicsWithItsCause(t *testing.T) {
	const unmade = "field: the field is nil or zero"
	for _, c := range []struct {
		name string
		call func()
		want string
	}{
		{"New(0)", func() { New(0) }, "degree 0"},
		{"NewPolar(15)", func() { NewPolar(15) }, "m = 15"},
		{"NewPolar of an m that overflows", func() { NewPolar(math.MinInt + 1) }, "is not in 1..14"},
		{"Interpolate nothing", func() { New(3).Interpolate(nil) }, "8 values, not 0"},
		{"Interpolate too few", func() { New(3).Interpolate(make([]uint32, 7)) }, "8 values, not 7"},
		{"Interpolate too many", func() { New(3).Interpolate(make([]uint32, 16)) }, "8 values, not 16"},
		{"Order of the zero value", func() { new(Field).Order() }, unmade},
		{"Modulus of the zero value", func() { new(Field).Modulus() }, unmade},
		{"Mul of the zero value", func() { new(Field).Mul(1, 1) }, unmade},
		{"Exp of the zero value", func() { new(Field).Exp(1) }, unmade},
		{"Trace of the zero value", func() { new(Field).Trace(1) }, unmade},
		{"Powers of the zero value", func() { new(Field).Powers(1, 1, 1) }, unmade},
		{"Decompose of the zero value", func() { new(Polar).Decompose(1) }, unmade},
		{"Kloosterman of the zero value", func() { new(Polar).Kloosterman() }, unmade},
	} {
		if got := panics.Message(c.call); !strings.Contains(got, c.want) {
			t.Errorf("%s: the panic is %q, want %q in it", c.name, got, c.want)
		}
	}
}

// element returns Σ cᵢαⁱ over all 32 bits cᵢ of x.
func element(f *Field, x uint32) (sum uint32) {
	for i := range 32 {
		if x>>i&1 == 1 {
			sum ^= f.Exp(i)
		}
	}
	return sum
}

func TestHighBitsStandForHighPowersOfAlpha(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for m := 1; m <= 4; m++ {
		p := NewPolar(m)
		operations := map[string]func(x uint32) string{
			"Mul":       func(x uint32) string { return fmt.Sprint(p.Mul(x, 3), p.Mul(3, x)) },
			"Pow":       func(x uint32) string { return fmt.Sprint(p.Pow(x, -1), p.Pow(x, p.Order())) },
			"Trace":     func(x uint32) string { return fmt.Sprint(p.Trace(x)) },
			"Decompose": func(x uint32) string { return fmt.Sprint(p.Decompose(x)) },
			"Powers": func(x uint32) (powers string) {
				for _, power := range p.Powers(x, x, 3) {
					powers += fmt.Sprintln(power)
				}
				return powers
			},
			"Interpolate": func(x uint32) string {
				values := slices.Repeat([]uint32{x}, p.Order()+1)
				p.Interpolate(values)
				return fmt.Sprint(values)
			},
		}

		// The modulus is a long way to write zero.
		for _, x := range []uint32{p.modulus, math.MaxUint32, rng.Uint32(), rng.Uint32()} {
			for name, operation := range operations {
				if operation(x) != operation(element(p.Field, x)) {
					t.Errorf("m = %d: %s differs on %#x and on its remainder", m, name, x)
				}
			}
		}
	}
}

func BenchmarkPow(b *testing.B) {
	for _, n := range []int{6, 20} {
		f := New(n)
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			for b.Loop() {
				f.Pow(0x2b, -1)
			}
		})
	}
}
