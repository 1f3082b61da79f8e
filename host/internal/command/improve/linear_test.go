package improve

import (
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/run/config"
)

func readRecord(t *testing.T, name string) *boolfn.Func {
	t.Helper()
	data, err := os.ReadFile("../../../../records/" + name + ".hex")
	if err != nil {
		t.Fatal(err)
	}
	f, err := boolfn.ParseHex(strings.TrimSpace(string(data)))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func plusAffine(f *boolfn.Func, a uint32, constant int) *boolfn.Func {
	sum := f.Clone()
	for x := range uint32(1) << f.N() {
		if (bits.OnesCount32(a&x)+constant)%2 == 1 {
			sum.Flip(x)
		}
	}
	return sum
}

// A frame with t = 0 is a find of round 0, so the run can end no lower than its one member.
func TestAGoodFunctionPlusAnAffineOneIsFoundAgain(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, name := range []string{
		"n6", "n7", "n8", "n9", "n10", "n11",
		"resilient/n7", "resilient/n8", "resilient/n9", "resilient/n10", "resilient/n11",
	} {
		require := family.Good()
		if strings.HasPrefix(name, "resilient") {
			require = family.GoodResilient()
		}
		f := readRecord(t, name)

		for range 12 {
			given := plusAffine(f, rng.Uint32N(1<<f.N()), rng.IntN(2))
			kept := keptFunction(t, given, require)
			if kept == nil || kept.Nonlinearity() != f.Nonlinearity() {
				t.Errorf("%s: the plan for %s keeps no good function of its nonlinearity", name, given.Hex())
			}
		}
	}
}

// keptFunction returns the member of the plan's frame that changes nothing, if it meets the requirements.
func keptFunction(t *testing.T, f *boolfn.Func, require family.Requirements) *boolfn.Func {
	t.Helper()
	p, err := NewPlan(t.Context(), f, require, quietly)
	if err != nil {
		t.Fatal(err)
	}
	c, err := config.Parse("c.toml", p.Config(0, false))
	if err != nil {
		t.Fatal(err)
	}
	c.Space.Base = f
	frames, err := c.Space.List(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}

	index := slices.IndexFunc(frames.Specs(), func(s family.Spec) bool { return s.T == 0 })
	frame, err := frames.Frame(index)
	if err != nil {
		return nil
	}
	meets, err := frame.Meets(t.Context(), nil, require)
	if err != nil || !meets {
		return nil
	}
	return frame.Func(nil)
}
