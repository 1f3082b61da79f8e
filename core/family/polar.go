package family

import (
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
)

// newPolar returns the paper's frame: with γ = β^d, the support is
// γ^s·((Γ × U) ∪ Λ'), where Γ = {γ, …, γ^(q/2−1)}. Point z is ξ^z, and the choice is Λ'.
func newPolar(s Spec) (*Frame, error) {
	q := 1 << s.M
	if err := checkGenerator(s.Generator, q-1); err != nil {
		return nil, err
	}
	if s.Shift < 0 || s.Shift > q-2 {
		return nil, outOfRange("shift", s.Shift, 0, q-2)
	}
	return &Frame{
		spec:        s,
		groups:      []Group{{q + 1, q/2 + 1, 1}},
		steepness:   usualSteepness[s.M] * 3 / 2,
		certificate: &immunity.Certificate{Subgroup: q + 1, Generator: mod(2*s.Generator, q-1)},
		layout: sync.OnceValue(func() *layout {
			p := field.NewPolar(s.M)
			l := &layout{base: boolfn.New(2 * s.M), inputs: make([][]uint32, 1)}
			gamma := p.Pow(p.Beta, s.Generator)
			for j, y := range p.Powers(p.Pow(gamma, s.Shift), gamma, q/2) {
				for _, x := range p.Powers(y, p.Xi, q+1) {
					if j == 0 {
						l.inputs[0] = append(l.inputs[0], x)
					} else {
						l.base.Flip(x)
					}
				}
			}
			return l
		}),
	}, nil
}

var kloostermanSums [MaxM + 1]func() []int

func init() {
	for m := range kloostermanSums {
		kloostermanSums[m] = sync.OnceValue(func() []int { return field.NewPolar(m).Kloosterman() })
	}
}

// rowOffsets returns A(β^r) = Σ (1 − K(β^r·y)) over y in Γ, for each row r.
//
// With a = β^r·ξ^k and no shift, W(a) = −2·[A(β^r) + Σ χ(a·z)] over z in Λ'.
func rowOffsets(m, generator int) []int {
	kloosterman, order := kloostermanSums[m](), 1<<m-1
	d := mod(generator, order)
	offsets, sum := make([]int, order), 0
	for j := 1; j < 1<<(m-1); j++ {
		sum += 1 - kloosterman[d*j%order]
	}
	for i := range order { // each step along the generator slides Γ by one
		offsets[d*i%order] = sum
		sum += kloosterman[d*(i+1)%order] - kloosterman[d*(i+1<<(m-1))%order]
	}
	return offsets
}

// rowSums returns, for each row, the sum of its q + 1 Walsh coefficients. Λ' does not affect it.
func rowSums(s Spec) []int {
	q, sums := 1<<s.M, rowOffsets(s.M, s.Generator)
	for r, k := range kloostermanSums[s.M]() {
		sums[r] = -2 * (sums[r]*(q+1) + (1-k)*(q/2+1))
	}
	return sums
}

// Ceiling returns a bound on the nonlinearity of the members of a polar frame, from
// Kloosterman sums alone. ok is false for the other families.
func (f *Frame) Ceiling() (nonlinearity int, ok bool) {
	if f.spec.Family != Polar {
		return 0, false
	}
	q, largest := 1<<f.spec.M, 0
	for _, sum := range rowSums(f.spec) {
		largest = max(largest, sum, -sum)
	}
	// A row's peak is at least its mean, and a multiple of 4 as the function is balanced.
	return q*q/2 - 2*((largest+4*(q+1)-1)/(4*(q+1))), true
}

// A Row is the Walsh coefficients at a₁·U for one a₁ in GF(q)*.
type Row struct {
	// Mean is their mean, as Kloosterman sums give it.
	Mean float64
	// Peak is the largest of their magnitudes.
	Peak int
}

// Rows returns the rows of a member of a polar frame, or nil for the other families.
func (f *Frame) Rows(c Choice) []Row {
	if f.spec.Family != Polar || f.Check(c) != nil {
		return nil
	}
	q, offsets := 1<<f.spec.M, rowOffsets(f.spec.M, f.spec.Generator)
	rows := make([]Row, q-1)
	for r, sum := range rowSums(f.spec) {
		rows[r].Mean = float64(sum) / float64(q+1)
		counts := make([]int16, rowLength(q))
		countWindows(counts, rowMasks(f.spec.M, r, 1), c[0])
		for _, count := range counts[:q+1] {
			w := 2 * (offsets[r] + 2*int(count) - len(c[0]))
			rows[r].Peak = max(rows[r].Peak, w, -w)
		}
	}
	return rows
}
