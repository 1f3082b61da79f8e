package cpu

import "testing"

func TestEveryNameCapsEveryProcessor(t *testing.T) {
	limits := []string{"", "go", "neon", "avx2", "avx512"}
	for _, processor := range []struct {
		levels []Level
		// want holds the level for each of the limits.
		want []Level
	}{
		{levels: []Level{Go}, want: []Level{Go, Go, Go, Go, Go}},
		{levels: []Level{Go, NEON}, want: []Level{NEON, Go, NEON, NEON, NEON}},
		{levels: []Level{Go, AVX2}, want: []Level{AVX2, Go, Go, AVX2, AVX2}},
		{levels: []Level{Go, AVX2, AVX512}, want: []Level{AVX512, Go, Go, AVX2, AVX512}},
	} {
		for i, limit := range limits {
			got, err := choose(limit, processor.levels)
			if err != nil || got != processor.want[i] {
				t.Errorf("%q on %v: got %v and %v, want %v", limit, processor.levels, got, err, processor.want[i])
			}
		}

		got, err := choose("sve", processor.levels)
		if err == nil || got != processor.want[0] {
			t.Errorf("an unknown name on %v: got %v and %v", processor.levels, got, err)
		}
	}
}
