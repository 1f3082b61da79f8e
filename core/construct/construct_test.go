package construct

import (
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/carletfeng"
	"polarsearch/core/internal/testkit/vectors"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestConstructionsMatchTheVectorsToTheBit(t *testing.T) {
	matched := 0
	for _, v := range append(vectors.FAA(), vectors.Sage()...) {
		var f *boolfn.Func
		switch name, _, _ := strings.Cut(v.Name, "_n"); name {
		case "construction2":
			f = must(Polar(v.N/2, 1, 0, nil))
		case "tu_deng":
			f = must(TuDeng(v.N / 2))
		case "tang_carlet_tang":
			f = must(TangCarletTang(v.N / 2))
		case "carlet_feng":
			f = carletfeng.Func(v.N, 1)
		default:
			continue
		}
		matched++
		if f.Hex() != v.Hex {
			t.Errorf("%s differs", v.Name)
		}
	}
	if matched != 16 {
		t.Errorf("%d vectors were compared, want 16", matched)
	}
}

func TestTheVariantIsTheRemarks(t *testing.T) {
	for m := 2; m <= 6; m++ {
		p, want := field.NewPolar(m), boolfn.New(2*m)
		for j, y := range p.Powers(1, p.Beta, p.Q/2) {
			for k, x := range p.Powers(y, p.Xi, p.Q+1) {
				if j < p.Q/2-1 || k <= p.Q/2 {
					want.Flip(x)
				}
			}
		}
		if !must(PolarVariant(m, 1, 0, nil)).Equal(want) {
			t.Errorf("m = %d differs", m)
		}
	}
}

func TestBestCarletFeng(t *testing.T) {
	for i, want := range []int{4, 24, 112, 484, 1994, 8090, 32570, 130666} {
		d, got, all, err := BestCarletFeng(t.Context(), i+2)
		if err != nil || !all || got != want || must(CarletFeng(i+2, d)).Nonlinearity() != want {
			t.Errorf("m = %d: best %d, want %d (%v)", i+2, got, want, err)
		}
	}
}

func TestAnErrorBeginsWithTheArgument(t *testing.T) {
	errorOf := func(_ *boolfn.Func, err error) error { return err }
	for _, c := range []struct {
		want string
		err  error
	}{
		{"m: 1 is out of range", errorOf(TuDeng(1))},
		{"m: 13 is out of range", errorOf(TangCarletTang(13))},
		{"m: -1 is out of range", errorOf(PolarUnbalanced(-1, 1, 0))},
		{"generator: 3 gives no generator", errorOf(CarletFeng(2, 3))},
		{"generator: 5 gives no generator", errorOf(PolarVariant(4, 5, 0, nil))},
		{"shift: 3 is out of range", errorOf(Polar(2, 1, 3, nil))},
		{"lambda: it has 2 points", errorOf(Polar(2, 1, 0, []int{0, 1}))},
		{"lambda: point 1 is repeated", errorOf(Polar(2, 1, 0, []int{0, 1, 1}))},
	} {
		if c.err == nil || !strings.HasPrefix(c.err.Error(), c.want) {
			t.Errorf("got %v, want %q", c.err, c.want)
		}
	}
}
