package scan

import (
	"math/rand/v2"
	"testing"
)

func TestTakeIndexMatchesSingleSteps(t *testing.T) {
	pieces := []string{"0", "1", "9", "12", "*", " ", "\n", "\r\n", "\\\n", "#", "/*", "*/", "₁", "x"}
	rng := rand.New(rand.NewPCG(1, 2))
	taken := 0
	for range 5000 {
		text := "x"
		for range rng.IntN(6) {
			text += pieces[rng.IntN(len(pieces))]
		}
		fast := NewLine([]byte(text), 1)
		slow := NewLine([]byte(text), 1)

		index, ok := fast.TakeIndex()
		want := 0
		if ok {
			taken++
			for slow.Next(); IsDigit(slow.C); slow.Next() {
				want = 10*want + int(slow.C-'0')
			}
		}
		samePlace := fast.C == slow.C && fast.Position == slow.Position && fast.at == slow.at
		if index != want || !samePlace {
			t.Fatalf("%q gives %d and stops at %v, want %d and %v", text, index, fast.Position, want, slow.Position)
		}
	}
	if taken < 100 {
		t.Errorf("the fast path took only %d names", taken)
	}
}
