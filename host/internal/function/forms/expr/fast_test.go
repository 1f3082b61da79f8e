package expr

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/scan"
)

func TestLeadingVariablesMatchSingleFactors(t *testing.T) {
	operands := strings.Fields("x0 x1 x2 x7 x11 x40 x3 x4 X1 y1 ~x2 (x0+1) x5' ab x")
	signs := []string{"*", "*", " * ", "&", " & ", "", " ", " + ", " ^ ", " && ", "**", "\n*", "\\\n"}
	rng := rand.New(rand.NewPCG(1, 2))
	read := 0
	for range 5000 {
		text := "x0"
		for range rng.IntN(8) {
			text += signs[rng.IntN(len(signs))] + operands[rng.IntN(1+rng.IntN(len(operands)))]
		}
		text += "       "

		o := Options{Guessed: true, N: []int{0, 8}[rng.IntN(2)]}
		fast := newBooleanParser(scan.NewLine([]byte(text), 1), o)
		slow := newBooleanParser(scan.NewLine([]byte(text), 1), o)
		slow.slow = true
		got, err := fast.readOne()
		want, wantErr := slow.readOne()
		if !reflect.DeepEqual(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("%q gives %+v and %v, want %+v and %v", text, got, err, want, wantErr)
		}
		if fast.orderMatters != slow.orderMatters {
			t.Fatalf("%q: the order matters at %v, want %v", text, fast.orderMatters, slow.orderMatters)
		}
		if err == nil {
			read++
		}
	}
	if read < 1000 {
		t.Errorf("only %d expressions were valid", read)
	}
}

func TestThresholdsOfVariablesMatchCounting(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for count := 2; count <= 10; count++ {
		var variables uint32
		var arguments []polynomial
		for _, i := range rng.Perm(12)[:count] {
			variables |= 1 << i
			arguments = append(arguments, polynomial{1 << i})
		}

		for d := 1; d <= count; d++ {
			got, err := new(expander).atLeastOfVariables(d, variables)
			want, wantErr := new(expander).atLeastByCounting(d, arguments)
			if err != nil || wantErr != nil || !slices.Equal(got, want) {
				t.Errorf("%d of %b: got %v and %v, want %v and %v", d, variables, got, err, want, wantErr)
			}
		}
	}
}

func TestLogarithmsMatchTheField(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for n := 1; n <= maxLogarithmN+1; n++ {
		k := field.New(n)
		a := newArithmetic(k)
		for range 200 {
			x, y, exponent := rng.Uint32N(1<<n), rng.Uint32N(1<<n), 1+rng.IntN(2<<n)
			if a.product(x, y) != k.Mul(x, y) || a.power(x, exponent) != k.Pow(x, exponent) {
				t.Fatalf("n = %d: %d and %d, with the exponent %d", n, x, y, exponent)
			}
		}
	}
}
