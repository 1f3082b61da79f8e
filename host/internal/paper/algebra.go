package paper

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/forms"
)

// weight is the paper's wt_n of (q + 1)j + (q − 1)k.
func weight(m, j, k int) int {
	q := 1 << m
	return bits.OnesCount(uint(((q+1)*j + (q-1)*k) % (q*q - 1)))
}

func (r *Review) weights() {
	r.claim(Claim{Name: "Lemma on weights", Paper: "replacing j by q − 1 − j turns wt((q + 1)j + (q − 1)k) into n minus it, for k ≠ 0"},
		family.MaxM, nil, func(m int) (bool, error) {
			for q, k := 1<<m, 1; k <= q; k++ {
				for j := range q - 1 {
					if weight(m, q-1-j, k) != 2*m-weight(m, j, k) {
						return false, nil
					}
				}
			}
			return true, nil
		})
	t := r.newTable("The sets S_k", family.MaxM)
	series(r, t, "the paper's bound for k ≠ 0", func(m int) (int, error) { return 1<<(m-1) - 1, nil })
	sizes := make([][]int, family.MaxM+1)
	mu := series(r, t, "μ, the largest |S_k| for k ≠ 0", func(m int) (int, error) {
		sizes[m] = make([]int, 1<<m+1)
		for k := range sizes[m] {
			for j := range 1<<m - 1 {
				if weight(m, j, k) < m {
					sizes[m][k]++
				}
			}
		}
		return slices.Max(sizes[m][1:]), nil
	})
	series(r, t, "|S_0|", func(m int) (int, error) { return sizes[m][0], nil })
	series(r, t, "cosets left free", func(m int) (int, error) { return 1<<m - 1 - 2*mu[m], nil })
	r.claim(Claim{Name: "Bound on |S_k|", Paper: "|S_k| ≤ q/2, with equality just for odd m and k = 0", Note: "for k ≠ 0 the largest is less; see the table of the S_k"},
		family.MaxM, nil, func(m int) (bool, error) {
			half := 1 << (m - 1)
			return mu[m] < half && sizes[m][0] <= half && (sizes[m][0] == half) == (m%2 == 1), nil
		})
}

type construction func(m int) (*boolfn.Func, error)

func construction1(m int) (*boolfn.Func, error) { return family.Construction1(m, 1, 0) }
func construction2(m int) (*boolfn.Func, error) { return family.Construction2(m, 1, 0, nil) }
func variant(m int) (*boolfn.Func, error)       { return family.Construction2Variant(m, 1, 0, nil) }

// has turns a test of a function into a test of a construction.
func (c construction) has(test func(m int, f *boolfn.Func) (bool, error)) func(int) (bool, error) {
	return func(m int) (bool, error) {
		f, err := c(m)
		if err != nil {
			return false, err
		}
		return test(m, f)
	}
}

func (r *Review) immunity() {
	oai := func(rankTo int) func(int, *boolfn.Func) (bool, error) {
		return func(m int, f *boolfn.Func) (bool, error) {
			q := criteria.Request{AI: true, Rank: criteria.RankNever, Options: r.options}
			if m <= rankTo {
				q.Rank = criteria.RankAlways
			}
			report, err := criteria.Evaluate(r.ctx, f, q)
			return report.AI != nil && *report.AI == immunity.Optimal(2*m), err
		}
	}
	const note = "by the coset certificate, and by rank as well up to m = 9"
	r.claim(Claim{Name: "Construction 1 is OAI", Paper: "its algebraic immunity is m", Note: note},
		family.MaxM, nil, construction(construction1).has(oai(maxRankM)))
	r.claim(Claim{Name: "Construction 2 is balanced and OAI", Paper: "its weight is 2^(n−1), and its algebraic immunity is m", Note: note},
		family.MaxM, nil, construction(construction2).has(func(m int, f *boolfn.Func) (bool, error) {
			ok, err := oai(maxRankM)(m, f)
			return ok && f.Balanced(), err
		}))
	rng := rand.New(rand.NewPCG(1, 1))
	r.claim(Claim{Name: "Any shift and any Λ' keep OAI", Paper: "stated in its remarks", Note: "one random choice of both for each m, by certificate and by rank"},
		maxFAAM, nil, construction(func(m int) (*boolfn.Func, error) {
			return family.Construction2(m, 1, rng.IntN(1<<m-1), rng.Perm(1<<m + 1)[:1<<(m-1)+1])
		}).has(oai(maxFAAM)))
}

// printedCoefficient is F_i of the paper's theorem, for 0 < i < 2^n − 1.
func printedCoefficient(k *field.Polar, i int) uint32 {
	q := k.Q
	if i%(q+1) != 0 {
		ratio := k.Exp(-i * (q / 2) * (q - 1))
		return k.Mul(1^k.Pow(ratio, q/2+1), k.Pow(1^ratio, -1))
	}
	ratio := k.Exp(-i)
	return 1 ^ k.Mul(k.Mul(ratio, 1^k.Pow(ratio, q/2-1)), k.Pow(1^ratio, -1))
}

func (r *Review) univariate() {
	formula := func(twist func(m int) int) func(int) (bool, error) {
		return construction(construction2).has(func(m int, f *boolfn.Func) (bool, error) {
			k, coefficients := field.NewPolar(m), forms.Coefficients(f)
			for i := 1; i < k.Order(); i++ {
				if coefficients[i*twist(m)%k.Order()] != printedCoefficient(k, i) {
					return false, nil
				}
			}
			return coefficients[0] == 0 && coefficients[k.Order()] == 0, nil
		})
	}
	r.claim(Claim{
		Name: "Univariate formula, as printed", Paper: "F(x) = Σ F_i x^i, with its closed form for F_i",
		Note: "the F_i belong to the function whose support is that of F raised to the power q/2, which is linearly equivalent",
	}, maxFieldM, from(2), formula(func(int) int { return 1 }))
	r.claim(Claim{Name: "Univariate formula, corrected", Paper: "the same F_i, in F(x) = Σ F_i x^(iq/2)"},
		maxFieldM, nil, formula(func(m int) int { return 1 << (m - 1) }))
	r.claim(Claim{Name: "Degree of Construction 2", Paper: "it is n − 1"}, family.MaxM, nil,
		construction(construction2).has(func(m int, f *boolfn.Func) (bool, error) { return f.Degree() == 2*m-1, nil }))
}

func (r *Review) attacks() {
	t := r.newTable("The FAA profile of Construction 2", maxFAAM)
	reports := make([]*criteria.Report, family.MaxM+1)
	series(r, t, "d(1), d(2), …", func(m int) (string, error) {
		f, err := construction2(m)
		if err == nil {
			reports[m], err = criteria.Evaluate(r.ctx, f, criteria.Request{AI: true, ExactE: m - 1, Options: r.options})
		}
		if err != nil {
			return "", err
		}
		return reports[m].Profile(), nil
	})
	r.claim(Claim{Name: "FAA experiment", Paper: "for n = 4 to 14, Construction 2 has pairs (e, d) with e + d = n − 1 or more, and none below"},
		maxFAAM, nil, func(m int) (bool, error) { return *reports[m].FAAGood, nil })
}
