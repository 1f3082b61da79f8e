package immunity

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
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

// Proves reports whether the certificate holds for f, whose immunity is then optimal.
// It is false for a nil function, and for an order that no proper subgroup has.
func (c Certificate) Proves(f *boolfn.Func) bool {
	if checkFunction(f) != nil {
		return false
	}
	order := 1<<f.N() - 1
	properSubgroup := c.Subgroup >= 1 && c.Subgroup < order && order%c.Subgroup == 0
	if !properSubgroup {
		return false
	}

	// Only the generator's coset counts, so d is taken modulo the number of cosets.
	count := order / c.Subgroup
	d := (c.Generator%count + count) % count
	return newCosets(f, c.Subgroup).hold(d)
}

const (
	// maxTrivialSearch is the largest n at which every generator of GF(2^n)* is tried.
	maxTrivialSearch = 24
	// From leastSlowTrivialSearch on, that takes far longer than ruling out a low immunity.
	leastSlowTrivialSearch = 21
)

// hasLowImmunity reports whether a moment's work shows an annihilator, for a function of many variables.
func hasLowImmunity(f *boolfn.Func) bool {
	const lowDegree = 3
	g, err := sidesOf(f).inTurn(context.Background(), lowDegree, Options{Workers: 1})
	return err == nil && g != nil
}

// FindCertificate looks for a certificate on the paper's subgroup U and, up to
// 24 variables, on the trivial subgroup, with every generator. It finds none for a nil function.
func FindCertificate(f *boolfn.Func) (Certificate, bool) {
	if checkFunction(f) != nil {
		return Certificate{}, false
	}
	n := f.N()

	// The immunity is at most the degree, which is far quicker to find than the cosets.
	if f.Degree() < Optimal(n) {
		return Certificate{}, false
	}

	var orders []int
	if n%2 == 0 && n > 2 {
		q := 1 << (n / 2)
		orders = append(orders, q+1)
	}
	if n >= 2 && n <= maxTrivialSearch {
		orders = append(orders, 1)
	}

	for _, h := range orders {
		if h == 1 && n >= leastSlowTrivialSearch && hasLowImmunity(f) {
			break
		}
		c := newCosets(f, h)
		// The generator −d has the runs of d, read backwards, so half of them are enough.
		for d := 1; 2*d <= len(c.values); d++ {
			if c.hold(d) {
				return Certificate{Subgroup: h, Generator: d}, true
			}
		}
	}
	return Certificate{}, false
}

// A subgroup is the one of the given order in GF(2^n)*.
type subgroup struct{ n, order int }

// runLengths are the results of Runs.
type runLengths struct{ whole, met int }

// knownRuns maps each subgroup to its runLengths, since counting them takes 2^n steps.
var knownRuns sync.Map

// Runs returns the lengths that the certificate asks for on the subgroup of order
// h: the support and its complement must each contain a run of whole cosets (μ), and
// meet a run of met cosets (|S₀|), which is one shorter on the side that holds 0.
//
// It panics unless 1 ≤ n ≤ field.MaxN, and h is a positive divisor of 2^n − 1.
func Runs(n, h int) (whole, met int) {
	if n < 1 || n > field.MaxN {
		panic(fmt.Sprintf("immunity: n = %d is not in 1..%d", n, field.MaxN))
	}
	if order := 1<<n - 1; h < 1 || order%h != 0 {
		panic(fmt.Sprintf("immunity: GF(2^%d)* has no subgroup of order %d", n, h))
	}

	key := subgroup{n: n, order: h}
	known, ok := knownRuns.Load(key)
	if !ok {
		known = countRuns(n, h)
		knownRuns.Store(key, known)
	}
	lengths := known.(runLengths)
	return lengths.whole, lengths.met
}

// countRuns counts each S_k: the exponents i ≡ k mod h that have fewer than ⌈n/2⌉ binary ones.
func countRuns(n, h int) runLengths {
	optimal := Optimal(n)
	sizes := make([]int, h)
	k := 0
	for i := range uint(1)<<n - 1 {
		if bits.OnesCount(i) < optimal {
			sizes[k]++
		}
		k++
		if k == h {
			k = 0
		}
	}

	lengths := runLengths{met: sizes[0]}
	for _, size := range sizes[1:] {
		lengths.whole = max(lengths.whole, size)
	}
	return lengths
}

// A valueSet is a set of a function's values. Bit b is set if it holds the value b.
type valueSet uint8

const bothValues valueSet = 0b11

func (s valueSet) single() bool { return s != bothValues }

// cosets records what the certificate needs to know of one function on one subgroup H.
type cosets struct {
	// values[i] holds the values that the function takes on α^i·H.
	values []valueSet
	// atZero is the value at 0, which lies in no coset.
	atZero int
	runLengths
}

func newCosets(f *boolfn.Func, h int) *cosets {
	k := field.New(f.N())
	values := make([]valueSet, k.Order()/h)

	// The powers of α pass through the cosets in turn.
	coset := 0
	for _, x := range k.Powers(1, k.Exp(1), k.Order()) {
		values[coset] |= 1 << f.At(x)
		coset++
		if coset < len(values) {
			continue
		}
		coset = 0

		// Most functions show both values on every coset after a few turns, and then nothing can change.
		if !slices.ContainsFunc(values, valueSet.single) {
			break
		}
	}

	c := &cosets{values: values, atZero: f.At(0)}
	c.whole, c.met = Runs(f.N(), h)
	return c
}

// hold reports whether α^d generates the cosets, and both sides have their runs along it.
func (c *cosets) hold(d int) bool {
	for value := range 2 {
		side := valueSet(1) << value
		if containsRun := c.hasRun(d, c.whole, bothValues, side); !containsRun {
			return false
		}

		met := c.met
		if c.atZero == value {
			met--
		}
		if meetsRun := c.hasRun(d, met, side, side); !meetsRun {
			return false
		}
	}
	// This comes last, because nearly every d has failed sooner and more cheaply.
	return coprime(d, len(c.values))
}

func coprime(a, b int) bool {
	for b != 0 {
		a, b = b, a%b
	}
	return a == 1
}

// hasRun looks along α^d for length consecutive cosets whose values&mask are want.
// It tests each window from its far end, so that a miss skips nearly the whole window.
func (c *cosets) hasRun(d, length int, mask, want valueSet) bool {
	count := len(c.values)
	if length > count {
		return false
	}

	// The steps from start up to tested have passed in an earlier window.
	tested := 0
	for start := 0; start < count; {
		end := start + length

		// Step i along α^d is coset i·d.
		step := end - 1
		coset := (step + count) % count * d % count
		for step >= tested && c.values[coset]&mask == want {
			step--
			coset -= d
			if coset < 0 {
				coset += count
			}
		}
		if step < tested {
			return true
		}

		start = step + 1
		tested = end
	}
	return false
}
