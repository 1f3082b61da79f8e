package paper

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/function/forms"
)

// weight is the paper's wt_n of (q + 1)j + (q − 1)k: the binary ones of its remainder by 2^n − 1.
func weight(m, j, k int) int {
	q := 1 << m
	exponent := ((q+1)*j + (q-1)*k) % (q*q - 1)
	return bits.OnesCount(uint(exponent))
}

// weightsAreComplementary tests the lemma on weights at every j, and every k ≠ 0.
func weightsAreComplementary(m int) (bool, error) {
	q := 1 << m
	for k := 1; k <= q; k++ {
		for j := range q - 1 {
			if weight(m, q-1-j, k) != 2*m-weight(m, j, k) {
				return false, nil
			}
		}
	}
	return true, nil
}

// setSizes returns |S_k| for k = 0, …, q, where S_k holds the j whose weight is below m.
func setSizes(m int) []int {
	q := 1 << m
	sizes := make([]int, q+1)
	for k := range sizes {
		for j := range q - 1 {
			if weight(m, j, k) < m {
				sizes[k]++
			}
		}
	}
	return sizes
}

// weights reviews the lemmas on the sets S_k, on which the proofs of optimal immunity rest.
func (r *Review) weights() {
	r.claim(statement{
		name:  "Lemma on weights",
		paper: "replacing j by q − 1 − j turns wt((q + 1)j + (q − 1)k) into n minus it, for k ≠ 0",
		maxM:  family.MaxM,
		holds: weightsAreComplementary,
	})

	t := r.newTable("The sets S_k", family.MaxM)
	formula(r, t, "the paper's bound for k ≠ 0", func(m int) int { return 1<<(m-1) - 1 })
	sizes := map[int][]int{}
	mu := formula(r, t, "μ, the largest |S_k| for k ≠ 0", func(m int) int {
		sizes[m] = setSizes(m)
		return slices.Max(sizes[m][1:])
	})
	sizeAtZero := formula(r, t, "|S_0|", func(m int) int { return sizes[m][0] })
	formula(r, t, "cosets left free", func(m int) int {
		// The support and its complement each take a run of μ of the q − 1 cosets.
		cosets := 1<<m - 1
		return cosets - 2*mu[m]
	})

	r.claim(statement{
		name:  "Bound on |S_k|",
		paper: "|S_k| ≤ q/2, with equality just for odd m and k = 0",
		note:  "for k ≠ 0 the largest is less; see the table of the S_k",
		maxM:  family.MaxM,
		holds: func(m int) (bool, error) {
			half := 1 << (m - 1)
			if mu[m] >= half {
				return false, nil
			}
			if m%2 == 1 {
				return sizeAtZero[m] == half, nil
			}
			return sizeAtZero[m] < half, nil
		},
	})
}

// isOAI tests for optimal algebraic immunity by the certificate, and by rank as well where that is quick.
func (r *Review) isOAI(m int, f *boolfn.Func) (bool, error) {
	request := criteria.Request{AI: true, Rank: criteria.RankNever, Options: r.options}
	if m <= maxRankM {
		request.Rank = criteria.RankAlways
	}
	report, err := criteria.Evaluate(r.ctx, f, request)
	if err != nil {
		return false, err
	}
	return report.AI != nil && *report.AI == immunity.Optimal(2*m), nil
}

// immunity reviews the two theorems, and the remarks that widen them.
func (r *Review) immunity() {
	const method = "by the coset certificate, and by rank as well up to m = 9"
	r.claim(statement{
		name:  "Construction 1 is OAI",
		paper: "its algebraic immunity is m",
		note:  method,
		maxM:  family.MaxM,
		holds: satisfies(construction1, r.isOAI),
	})
	r.claim(statement{
		name:  "Construction 2 is balanced and OAI",
		paper: "its weight is 2^(n−1), and its algebraic immunity is m",
		note:  method,
		maxM:  family.MaxM,
		holds: satisfies(construction2, func(m int, f *boolfn.Func) (bool, error) {
			if !f.Balanced() {
				return false, nil
			}
			return r.isOAI(m, f)
		}),
	})

	rng := rand.New(rand.NewPCG(1, 1))
	randomChoice := func(m int) (*boolfn.Func, error) {
		q := 1 << m
		shift := rng.IntN(q - 1)
		lambda := rng.Perm(q + 1)[:q/2+1]
		return construct.Polar(m, 1, shift, lambda)
	}
	r.claim(statement{
		name:  "Any shift and any Λ' keep OAI",
		paper: "stated in its remarks",
		note:  "one random choice of both for each m, by certificate and by rank",
		maxM:  maxFAAM,
		holds: satisfies(randomChoice, r.isOAI),
	})
}

// geometricSum returns 1 + ratio + … + ratio^(terms−1), for a ratio other than 1.
func geometricSum(k *field.Polar, ratio uint32, terms int) uint32 {
	numerator := 1 ^ k.Pow(ratio, terms)
	denominator := 1 ^ ratio
	return k.Mul(numerator, k.Pow(denominator, -1))
}

// printedCoefficient is F_i of the paper's theorem, for 0 < i < 2^n − 1.
func printedCoefficient(k *field.Polar, i int) uint32 {
	q := k.Q
	if i%(q+1) != 0 {
		ratio := k.Exp(-i * (q / 2) * (q - 1))
		return geometricSum(k, ratio, q/2+1)
	}
	ratio := k.Exp(-i)
	return 1 ^ k.Mul(ratio, geometricSum(k, ratio, q/2-1))
}

// hasPrintedCoefficients reports whether f is Σ F_i x^(i·twist), over 0 < i < 2^n − 1.
func hasPrintedCoefficients(m int, f *boolfn.Func, twist int) bool {
	k := field.NewPolar(m)
	coefficients := forms.Coefficients(f)
	for i := 1; i < k.Order(); i++ {
		if coefficients[i*twist%k.Order()] != printedCoefficient(k, i) {
			return false
		}
	}
	return coefficients[0] == 0 && coefficients[k.Order()] == 0
}

// univariate reviews the polynomial of Construction 2, and the degree that follows from it.
func (r *Review) univariate() {
	r.claim(statement{
		name:  "Univariate formula, as printed",
		paper: "F(x) = Σ F_i x^i, with its closed form for F_i",
		note: "the F_i belong to the function whose support is that of F raised to the power q/2, " +
			"which is linearly equivalent",
		maxM:    maxFieldM,
		failsAt: between(2, maxFieldM),
		holds: satisfies(construction2, func(m int, f *boolfn.Func) (bool, error) {
			return hasPrintedCoefficients(m, f, 1), nil
		}),
	})
	r.claim(statement{
		name:  "Univariate formula, corrected",
		paper: "the same F_i, in F(x) = Σ F_i x^(iq/2)",
		maxM:  maxFieldM,
		holds: satisfies(construction2, func(m int, f *boolfn.Func) (bool, error) {
			q := 1 << m
			return hasPrintedCoefficients(m, f, q/2), nil
		}),
	})
	r.claim(statement{
		name:  "Degree of Construction 2",
		paper: "it is n − 1",
		maxM:  family.MaxM,
		holds: satisfies(construction2, func(_ int, f *boolfn.Func) (bool, error) {
			return f.Degree() == f.N()-1, nil
		}),
	})
}

// attacks reviews the experiment on fast algebraic attacks.
func (r *Review) attacks() {
	t := r.newTable("The FAA profile of Construction 2", maxFAAM)
	good := map[int]bool{}
	series(r, t, "d(1), d(2), …", func(m int) (string, error) {
		f, err := construction2(m)
		if err != nil {
			return "", err
		}
		report, err := criteria.Evaluate(r.ctx, f, criteria.Request{AI: true, ExactE: m - 1, Options: r.options})
		if err != nil {
			return "", err
		}
		if report.FAAGood == nil {
			return "", fmt.Errorf("the FAA profile at m = %d does not fit in memory", m)
		}
		good[m] = *report.FAAGood
		return report.Profile(), nil
	})

	r.claim(statement{
		name:  "FAA experiment",
		paper: "for n = 4 to 14, Construction 2 has pairs (e, d) with e + d = n − 1 or more, and none below",
		maxM:  maxFAAM,
		holds: func(m int) (bool, error) { return good[m], nil },
	})
}
