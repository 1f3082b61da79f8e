package scan

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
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

// pieces are what the texts of the tests below are made of.
var pieces = []string{"0", "1", "01", "a", " ", "\t", "\n", "\r\n", "\r", "\\\n", "#", "/*", "*/", "₁", ","}

func randomText(rng *rand.Rand, length int) (text string) {
	for range length {
		text += pieces[rng.IntN(len(pieces))]
	}
	return text
}

func TestNextMatchesCarefulSteps(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		text := randomText(rng, rng.IntN(10))
		fast := NewLine([]byte(text), 1)
		slow := NewLine([]byte(text), 1)
		for slow.C != End {
			fast.Next()
			slow.nextWithCare()
			if fast.C != slow.C || fast.Position != slow.Position {
				t.Fatalf("%q gives %q at %v, want %q at %v", text, fast.C, fast.Position, slow.C, slow.Position)
			}
		}
	}
}

func TestTakeRunMatchesSingleSteps(t *testing.T) {
	class := ClassOf("01")
	rng := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		text := "1" + randomText(rng, rng.IntN(6))
		limit := 1 + rng.IntN(5)
		fast := NewLine([]byte(text), 1)
		slow := NewLine([]byte(text), 1)

		var want []byte
		for ; class.Has(slow.C) && len(want) < limit; slow.Next() {
			want = append(want, byte(slow.C))
		}
		if got := fast.TakeRun(nil, class, limit); string(got) != string(want) || fast.Position != slow.Position {
			t.Fatalf("%q gives %q and stops at %v, want %q and %v", text, got, fast.Position, want, slow.Position)
		}
	}
}

func TestEachSharerGetsAllThatItWants(t *testing.T) {
	for _, lines := range []int{10, 50_000} {
		text := strings.Repeat("abc # a note\n", lines)
		wanted := []int{0, 3, 4 * lines, 5*lines + 1}
		got := make([]int, len(wanted))
		comments := make([]int, len(wanted))

		New(iotest.HalfReader(strings.NewReader(text))).Share(len(wanted), func(i int, own *Scanner) {
			for ; own.C != End && got[i] < wanted[i]; own.Next() {
				got[i]++
			}
			comments[i] = len(own.Comments) + own.MoreComments
		})
		if !slices.Equal(got, []int{0, 3, 4 * lines, 5 * lines}) || comments[0] != 0 || comments[3] != lines {
			t.Errorf("%d lines: got %v characters and %v comments", lines, got, comments)
		}
	}
}

func TestEachSharerLearnsThatTheInputBrokeOff(t *testing.T) {
	broken := errors.New("broken")
	source := io.MultiReader(strings.NewReader(strings.Repeat("a", 4*headSize)), iotest.ErrReader(broken))
	New(source).Share(2, func(_ int, own *Scanner) {
		for own.C != End {
			own.Next()
		}
		if !errors.Is(own.Err, broken) {
			t.Errorf("got %v", own.Err)
		}
	})
}
