package boolfn

import (
	"math"
	"strings"
	"testing"

	"polarsearch/core/internal/testkit/panics"
)

func TestABrokenPreconditionPanicsWithItsCause(t *testing.T) {
	const (
		outside = "boolfn: the input is not below 2^n"
		unmade  = "boolfn: the function is nil or zero"
	)
	var null *Func
	for _, c := range []struct {
		name string
		call func()
		want string
	}{
		{"New(0)", func() { New(0) }, "0 variables"},
		{"New(29)", func() { New(MaxN + 1) }, "29 variables"},
		{"At within the only word", func() { New(3).At(8) }, outside},
		{"At past the last word", func() { New(7).At(128) }, outside},
		{"Flip within the only word", func() { New(5).Flip(32) }, outside},
		{"Flip past the last word", func() { New(7).Flip(math.MaxUint32) }, outside},
		{"At of the zero value", func() { new(Func).At(0) }, outside},
		{"Mul by more variables", func() { New(3).Mul(New(4)) }, "3 and 4 variables"},
		{"Mul by fewer variables", func() { New(8).Mul(New(4)) }, "8 and 4 variables"},
		{"Mul by nil", func() { New(3).Mul(nil) }, unmade},
		{"Clone of nil", func() { null.Clone() }, unmade},
		{"Complement of the zero value", func() { new(Func).Complement() }, unmade},
		{"Support of the zero value", func() { new(Func).Support() }, unmade},
		{"Weight of the zero value", func() { new(Func).Weight() }, unmade},
		{"Balanced of the zero value", func() { new(Func).Balanced() }, unmade},
		{"Degree of the zero value", func() { new(Func).Degree() }, unmade},
		{"Hex of the zero value", func() { new(Func).Hex() }, unmade},
		{"Walsh of the zero value", func() { new(Func).Walsh() }, unmade},
		{"Nonlinearity of nil", func() { null.Nonlinearity() }, unmade},
		{"CorrelationImmunity of nothing", func() { Spectrum{}.CorrelationImmunity() }, "not 0"},
		{"Resiliency of nothing", func() { Spectrum{}.Resiliency() }, "not 0"},
		{"Resiliency of three values", func() { Spectrum{2, 0, 0}.Resiliency() }, "not 3"},
		{"Indicators of six values", func() { make(Spectrum, 6).Indicators() }, "not 6"},
		{"Indicators of small values", func() { Spectrum{1, 1}.Indicators() }, "Parseval"},
		{"Indicators of huge values", func() { Spectrum{math.MinInt32, 2}.Indicators() }, "Parseval"},
	} {
		if got := panics.Message(c.call); !strings.Contains(got, c.want) {
			t.Errorf("%s: the panic is %q, want %q in it", c.name, got, c.want)
		}
	}
}

func TestPeakTakesAnyValues(t *testing.T) {
	peak, count := Spectrum{math.MinInt32, 5}.Peak()
	if int64(peak) != 1<<31 || count != 1 {
		t.Errorf("got %d at %d points, want 2^31 at one", peak, count)
	}
}

func TestNilEqualsOnlyNil(t *testing.T) {
	var null *Func
	if New(3).Equal(null) || null.Equal(New(3)) || !null.Equal(null) {
		t.Error("nil must equal itself and no function")
	}
}

func BenchmarkAtAndFlip(b *testing.B) {
	f := New(14)
	for b.Loop() {
		smear(f)
	}
}

// smear stands outside the benchmark's loop, where the compiler would inline no call.
func smear(f *Func) {
	for x := range uint32(1) << f.N() {
		if f.At(x/2) == 0 {
			f.Flip(x)
		}
	}
}
