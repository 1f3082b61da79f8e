package lanes

import (
	"math/bits"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

// A kernel finds each run's sign from the run's number, whose high bits only a long spectrum has.
func TestAddCharacterSeesHighBits(t *testing.T) {
	const n = 23
	const x = 1<<n - 1
	w := make([]int32, 1<<n)
	cpu.Each(func(level cpu.Level) {
		clear(w)
		AddCharacter(w, x, 1)
		for a := 0; a < len(w); a += 61 {
			want := 1 - 2*int32(bits.OnesCount(uint(a&x))&1)
			if w[a] != want {
				t.Fatalf("%v: got %d at %d, want %d", level, w[a], a, want)
			}
		}
	})
}
