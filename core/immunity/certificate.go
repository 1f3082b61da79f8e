package immunity

import (
	"math/bits"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
)

// A Certificate proves optimal algebraic immunity by the BCH bound, at any size.
// It names a subgroup H of GF(2^n)*, and orders its cosets as γ⁰H, γ¹H, ….
// docs/mathematics.md has the proof.
type Certificate struct {
	// Subgroup is the order of H.
	Subgroup int `json:"subgroup"`
	// Generator is the d with γ = α^d.
	Generator int `json:"generator"`
}

var runLengths sync.Map // by n and h

// Runs returns the lengths that the certificate asks for on the subgroup of order
// h: the support and its complement must each contain a run of whole cosets (μ), and
// meet a run of met cosets (|S₀|), which is one shorter on the side that holds 0.
func Runs(n, h int) (whole, met int) {
	if known, ok := runLengths.Load([2]int{n, h}); ok {
		return known.([2]int)[0], known.([2]int)[1]
	}
	sizes := make([]int, h) // |S_k|
	for i, k := 0, 0; i < 1<<n-1; i, k = i+1, k+1 {
		if k == h {
			k = 0
		}
		if bits.OnesCount(uint(i)) < Optimal(n) {
			sizes[k]++
		}
	}
	for _, size := range sizes[1:] {
		whole = max(whole, size)
	}
	runLengths.Store([2]int{n, h}, [2]int{whole, sizes[0]})
	return whole, sizes[0]
}

// cosets records which values a function takes on each coset α^i·H.
type cosets struct {
	values     []uint8 // bit b is set if the value b occurs
	atZero     int
	whole, met int
}

func newCosets(f *boolfn.Func, h int) *cosets {
	k := field.New(f.N())
	c := &cosets{values: make([]uint8, k.Order()/h), atZero: f.At(0)}
	c.whole, c.met = Runs(f.N(), h)
	i := 0
	for _, x := range k.Powers(1, k.Exp(1), k.Order()) {
		c.values[i] |= 1 << f.At(x)
		if i++; i == len(c.values) {
			i = 0
		}
	}
	return c
}

// hold reports whether both sides have their runs along α^d.
func (c *cosets) hold(d int) bool {
	for side := range 2 {
		met := c.met
		if c.atZero == side {
			met--
		}
		if !c.hasRun(d, c.whole, 3, 1<<side) || !c.hasRun(d, met, 1<<side, 1<<side) {
			return false
		}
	}
	a, b := d, len(c.values)
	for b != 0 {
		a, b = b, a%b
	}
	return a == 1
}

// hasRun looks for length consecutive cosets whose values&mask are want. It tests
// each window from its far end, so that a miss skips nearly the whole window.
func (c *cosets) hasRun(d, length int, mask, want uint8) bool {
	count := len(c.values)
	for start, sure := 0, 0; start < count && length <= count; {
		end := start + length
		i, at := end-1, (end-1+count)%count*d%count
		for i >= sure && c.values[at]&mask == want {
			if i, at = i-1, at-d; at < 0 {
				at += count
			}
		}
		if i < sure {
			return true
		}
		start, sure = i+1, end
	}
	return false
}

// Proves reports whether the certificate holds for f, whose immunity is then optimal.
func (c Certificate) Proves(f *boolfn.Func) bool {
	order := 1<<f.N() - 1
	if c.Subgroup < 1 || c.Subgroup >= order || order%c.Subgroup != 0 {
		return false
	}
	count := order / c.Subgroup
	return newCosets(f, c.Subgroup).hold((c.Generator%count + count) % count)
}

// maxTrivialSearch is the largest n at which every generator of GF(2^n)* is tried.
const maxTrivialSearch = 24

// FindCertificate looks for a certificate on the paper's subgroup U and, up to
// 24 variables, on the trivial subgroup, with every generator.
func FindCertificate(f *boolfn.Func) (Certificate, bool) {
	var subgroups []int
	if f.N()%2 == 0 && f.N() > 2 {
		subgroups = append(subgroups, 1<<(f.N()/2)+1)
	}
	if f.N() >= 2 && f.N() <= maxTrivialSearch {
		subgroups = append(subgroups, 1)
	}
	for _, h := range subgroups {
		c := newCosets(f, h)
		for d := 1; 2*d <= len(c.values); d++ { // −d has the same runs
			if c.hold(d) {
				return Certificate{h, d}, true
			}
		}
	}
	return Certificate{}, false
}
