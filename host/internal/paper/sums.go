package paper

import (
	"fmt"
	"math"

	"polarsearch/core/family"
	"polarsearch/core/field"
)

// largestWindow returns the largest |sum| of length consecutive terms of a cycle.
func largestWindow(terms []int, length int) (largest int) {
	sum := 0
	for _, term := range terms[:length] {
		sum += term
	}
	for i, term := range terms {
		largest = max(largest, sum, -sum)
		sum += terms[(i+length)%len(terms)] - term
	}
	return largest
}

// characters calls fn with χ(β^i·ξ^z) for all z, for each i in turn.
func characters(k *field.Polar, fn func(i int, row []int)) {
	row := make([]int, k.Q+1)
	for i, c := range k.Powers(1, k.Beta, k.Q-1) {
		for z, x := range k.Powers(c, k.Xi, k.Q+1) {
			row[z] = 1 - 2*k.Trace(x)
		}
		fn(i, row)
	}
}

// sumBound is the bound of the lemma on sums of K − 1, with the given factor after ln 2/π.
func sumBound(m, factor int) float64 {
	return (math.Ln2/math.Pi*float64(factor)+0.42)*float64(int(1)<<m) + 1
}

func (r *Review) kloosterman() {
	r.claim(Claim{Name: "Lemma on sums over U", Paper: "the sum of χ(az) over z in U is 1 − K(a), for a in GF(q)*"},
		family.MaxM, nil, func(m int) (bool, error) {
			k, holds := field.NewPolar(m), true
			sums := k.Kloosterman()
			characters(k, func(i int, row []int) {
				sum := 0
				for _, term := range row {
					sum += term
				}
				holds = holds && sum == 1-sums[i]
			})
			return holds, nil
		})
	t := r.newTable("Sums of K − 1 over q/2 consecutive powers of β", family.MaxM)
	largest := series(r, t, "largest |sum|", func(m int) (int, error) {
		terms := field.NewPolar(m).Kloosterman()
		for i := range terms {
			terms[i]--
		}
		return largestWindow(terms, 1<<(m-1)), nil
	})
	rounded := func(x float64) (float64, error) { return math.Round(10*x) / 10, nil }
	series(r, t, "bound as printed", func(m int) (float64, error) { return rounded(sumBound(m, 1)) })
	series(r, t, "bound with the factor m", func(m int) (float64, error) { return rounded(sumBound(m, m)) })
	r.claim(Claim{
		Name: "Lemma on sums of K − 1, as printed", Paper: "their size is below (ln 2/π + 0.42)q + 1",
		Note: "a factor m is missing after ln 2/π; the proof of the nonlinearity bound uses the right form",
	}, family.MaxM, from(3), func(m int) (bool, error) { return float64(largest[m]) < sumBound(m, 1), nil })
	r.claim(Claim{Name: "Lemma on sums of K − 1, corrected", Paper: "their size is below (m·ln 2/π + 0.42)q + 1"},
		family.MaxM, nil, func(m int) (bool, error) { return float64(largest[m]) < sumBound(m, m), nil })
}

func (r *Review) conjecture() {
	t := r.newTable("The sums Φ_s of χ(cx) over q/2 consecutive powers of ξ", family.MaxM)
	largest := series(r, t, "max |Φ_s| over s and c", func(m int) (largest int, _ error) {
		characters(field.NewPolar(m), func(_ int, row []int) { largest = max(largest, largestWindow(row, 1<<(m-1))) })
		return largest, nil
	})
	ratios := series(r, t, "divided by 2^(m/2)", func(m int) (float64, error) {
		return math.Round(100*float64(largest[m])/math.Exp2(float64(m)/2)) / 100, nil
	})
	r.Claims = append(r.Claims, Claim{
		Name: "Conjecture on Φ_s", Paper: "|Φ_s| = O(2^(m/2))", Verdict: Evidence,
		Computed: fmt.Sprintf("max |Φ_s|/2^(m/2) goes from %v at m = 2 to %v at m = %d", ratios[2], ratios[r.maxM], r.maxM),
		Note:     "no finite range can settle it; the table has every value",
	})
}
