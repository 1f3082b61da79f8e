package immunity

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func BenchmarkRank(b *testing.B) {
	for _, n := range []int{14, 16, 18} {
		f := randomOfDegree(rand.New(rand.NewPCG(1, 1)), n, n)
		o := Options{}
		b.Run(fmt.Sprintf("AI/n=%d", n), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Algebraic(b.Context(), f, o); err != nil {
					b.Fatal(err)
				}
			}
		})
		for name, run := range map[string]func(*Profile) error{
			"verdict": func(p *Profile) error { return p.Check(b.Context(), n, o) },
			"profile": func(p *Profile) error { return p.Complete(b.Context(), n, o) },
		} {
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				for b.Loop() {
					if err := run(NewProfile(f, n/2)); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
