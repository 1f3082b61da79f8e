package paper

import (
	"fmt"
	"iter"
	"math"

	"polarsearch/core/family"
	"polarsearch/core/field"
)

func total(terms []int) (sum int) {
	for _, term := range terms {
		sum += term
	}
	return sum
}

// largestWindow returns the largest |sum| of length consecutive terms of a cycle.
func largestWindow(terms []int, length int) (largest int) {
	sum := total(terms[:length])
	for i, leaving := range terms {
		largest = max(largest, sum, -sum)
		entering := terms[(i+length)%len(terms)]
		sum += entering - leaving
	}
	return largest
}

// characters yields each i, with χ(β^i·ξ^z) for all z. It uses the same slice each time.
func characters(k *field.Polar) iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		row := make([]int, k.Q+1)
		for i, c := range k.Powers(1, k.Beta, k.Q-1) {
			for z, x := range k.Powers(c, k.Xi, k.Q+1) {
				row[z] = 1 - 2*k.Trace(x)
			}
			if !yield(i, row) {
				return
			}
		}
	}
}

// sumsOverUAreKloosterman tests the lemma on sums over U at every a.
func sumsOverUAreKloosterman(m int) (bool, error) {
	k := field.NewPolar(m)
	kloosterman := k.Kloosterman()
	for i, row := range characters(k) {
		if total(row) != 1-kloosterman[i] {
			return false, nil
		}
	}
	return true, nil
}

// largestKloostermanSum returns the largest |sum| of K − 1 over q/2 consecutive powers of β.
func largestKloostermanSum(m int) int {
	k := field.NewPolar(m)
	terms := k.Kloosterman()
	for i := range terms {
		terms[i]--
	}
	return largestWindow(terms, k.Q/2)
}

// sumBound is the bound of the lemma on sums of K − 1, with the given factor after ln 2/π.
func sumBound(m, factor int) float64 {
	q := 1 << m
	return (math.Ln2/math.Pi*float64(factor)+0.42)*float64(q) + 1
}

// rounded returns x with so many decimal places.
func rounded(x float64, places int) float64 {
	scale := math.Pow10(places)
	return math.Round(scale*x) / scale
}

// kloosterman reviews the lemmas on which the bound on nonlinearity rests.
func (r *Review) kloosterman() {
	r.claim(statement{
		name:  "Lemma on sums over U",
		paper: "the sum of χ(az) over z in U is 1 − K(a), for a in GF(q)*",
		maxM:  family.MaxM,
		holds: sumsOverUAreKloosterman,
	})

	t := r.newTable("Sums of K − 1 over q/2 consecutive powers of β", family.MaxM)
	largest := formula(r, t, "largest |sum|", largestKloostermanSum)
	formula(r, t, "bound as printed", func(m int) float64 { return rounded(sumBound(m, 1), 1) })
	formula(r, t, "bound with the factor m", func(m int) float64 { return rounded(sumBound(m, m), 1) })

	r.claim(statement{
		name:    "Lemma on sums of K − 1, as printed",
		paper:   "their size is below (ln 2/π + 0.42)q + 1",
		note:    "a factor m is missing after ln 2/π; the proof of the nonlinearity bound uses the right form",
		maxM:    family.MaxM,
		failsAt: between(3, family.MaxM),
		holds:   func(m int) (bool, error) { return float64(largest[m]) < sumBound(m, 1), nil },
	})
	r.claim(statement{
		name:  "Lemma on sums of K − 1, corrected",
		paper: "their size is below (m·ln 2/π + 0.42)q + 1",
		maxM:  family.MaxM,
		holds: func(m int) (bool, error) { return float64(largest[m]) < sumBound(m, m), nil },
	})
}

// largestPhi returns the largest |Φ_s|, over every start s and every c in GF(q)*.
func largestPhi(m int) (largest int) {
	k := field.NewPolar(m)
	for _, row := range characters(k) {
		largest = max(largest, largestWindow(row, k.Q/2))
	}
	return largest
}

// conjecture gives the figures that bear on the paper's open problem.
func (r *Review) conjecture() {
	t := r.newTable("The sums Φ_s of χ(cx) over q/2 consecutive powers of ξ", family.MaxM)
	largest := formula(r, t, "max |Φ_s| over s and c", largestPhi)
	ratios := formula(r, t, "divided by 2^(m/2)", func(m int) float64 {
		return rounded(float64(largest[m])/math.Exp2(float64(m)/2), 2)
	})

	const trend = "max |Φ_s|/2^(m/2) goes from %v at m = 2 to %v at m = %d"
	r.Claims = append(r.Claims, Claim{
		Name:     "Conjecture on Φ_s",
		Paper:    "|Φ_s| = O(2^(m/2))",
		Computed: fmt.Sprintf(trend, ratios[2], ratios[r.maxM], r.maxM),
		Verdict:  Evidence,
		Note:     "no finite range can settle it; the table has every value",
	})
}
