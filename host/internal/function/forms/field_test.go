package forms

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"polarsearch/core/field"
)

func TestTracesHaveTheValuesOfPlainArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 13))
	for n := 1; n <= 13; n++ {
		for range 4 {
			var k *field.Field
			for k == nil {
				k, _ = field.NewModulo(1<<n | rng.Uint32N(1<<n))
			}
			i, j, e := rng.IntN(2<<n), rng.IntN(2<<n), rng.IntN(8)
			text := fmt.Sprintf("Tr(a^%d*x^%d + (x + a)^%d)*Tr(x) + Tr(x^%[1]d)", i, j, e)
			reading, err := Read(strings.NewReader(text), Options{Modulus: k.Modulus()})
			if err != nil {
				t.Fatalf("%s modulo %s: %v", text, k.Modulus(), err)
			}

			for x := range uint32(1) << n {
				inner := k.Mul(k.Exp(i), k.Pow(x, j)) ^ k.Pow(x^k.Exp(1), e)
				if want := k.Trace(inner)&k.Trace(x) ^ k.Trace(k.Pow(x, i)); reading.Func.At(x) != want {
					t.Fatalf("%s modulo %s is wrong at %d", text, k.Modulus(), x)
				}
			}
		}
	}
}

func TestTwoFieldsHaveTheValuesOfPlainArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 13))
	for _, degrees := range [][2]int{{1, 1}, {3, 3}, {6, 6}, {4, 2}, {2, 6}, {5, 1}, {3, 4}, {7, 5}} {
		kx, ky := field.New(degrees[0]), field.New(degrees[1])
		i, j, e := rng.IntN(100), rng.IntN(100), rng.IntN(100)
		text := fmt.Sprintf("Tr(a^%d*x^%d + x)*Tr(1/y) + Tr((y + 1)^%d)", i, j, e)
		want := func(x, y uint32) int {
			return kx.Trace(kx.Mul(kx.Exp(i), kx.Pow(x, j))^x)&ky.Trace(ky.Pow(y, -1)) ^ ky.Trace(ky.Pow(y^1, e))
		}
		checkTwoFields(t, text, degrees, want)
		if degrees[0]%degrees[1] != 0 {
			continue
		}

		// The field of y lies in that of x, where its root is a power of α.
		embedded := map[uint32]uint32{}
		for l := range ky.Order() {
			embedded[ky.Exp(l)] = kx.Exp(l * kx.Order() / ky.Order())
		}
		checkTwoFields(t, fmt.Sprintf("Tr(x^%d*(y + x)^%d)", i, e), degrees, func(x, y uint32) int {
			return kx.Trace(kx.Mul(kx.Pow(x, i), kx.Pow(embedded[y]^x, e)))
		})
	}
}

func checkTwoFields(t *testing.T, text string, degrees [2]int, want func(x, y uint32) int) {
	t.Helper()
	reading, err := Read(strings.NewReader(text), Options{Fields: degrees})
	if err != nil {
		t.Fatalf("%s over %v: %v", text, degrees, err)
	}
	for input := range uint32(1) << (degrees[0] + degrees[1]) {
		if reading.Func.At(input) != want(input%(1<<degrees[0]), input>>degrees[0]) {
			t.Fatalf("%s over %v is wrong at %d", text, degrees, input)
		}
	}
}

func TestAFunctionOverAFieldTakesLittleBesideItsTable(t *testing.T) { checkRoomOverFields(t, 20) }

// checkRoomOverFields counts all that reading allocates, which bounds what it holds at any time.
func checkRoomOverFields(t *testing.T, n int) {
	const spare = 1 << 20
	for text, o := range map[string]Options{"Tr(x^7 + a*x^11)": {N: n}, "Tr(x*y^6)": {Fields: [2]int{n / 2, n / 2}}} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, err := Read(strings.NewReader(text), o); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 1<<n/8+spare {
			t.Errorf("%s takes %d bytes at n = %d", text, taken, n)
		}
	}
}
