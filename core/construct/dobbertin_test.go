package construct

import (
	"testing"

	"polarsearch/core/immunity"
)

// dobbertinNonlinearity is the recursion of Dobbertin's paper. At odd n it ends with two bent halves.
func dobbertinNonlinearity(n int) int {
	if n%2 == 1 {
		return 1<<(n-1) - 1<<(n/2)
	}
	return 1<<(n-1) - 1<<(n/2) + dobbertinNonlinearity(n/2)
}

func TestDobbertinMeetsItsRecursionWithOptimalImmunity(t *testing.T) {
	for m := 2; m <= 10; m++ {
		f := must(Dobbertin(m))
		if want := dobbertinNonlinearity(2 * m); !f.Balanced() || f.Nonlinearity() != want {
			t.Errorf("m = %d: weight %d and nonlinearity %d, want %d", m, f.Weight(), f.Nonlinearity(), want)
		}
		if m > 6 {
			continue
		}

		ai, _, err := immunity.Algebraic(t.Context(), f, immunity.Options{})
		if err != nil || ai != m {
			t.Errorf("m = %d: algebraic immunity %d (%v)", m, ai, err)
		}
	}

	if _, err := Dobbertin(13); err == nil {
		t.Error("m = 13 is not refused")
	}
}
