// Package family defines the search spaces, the named constructions, and the
// incremental evaluators that strategies run on. Throughout, n = 2m and q = 2^m.
//
// A family offers frames. A [Frame] is a base function and groups of free points,
// each with a fixed number to flip, and a [Choice] of those points is a member.
// A strategy that knows only this works on every family.
package family

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

// The families' names.
const (
	Polar = "polar"
	Band  = "band"
	Bent  = "bent"
)

// The range of m.
const (
	MinM = 2
	MaxM = 12
)

// A Spec names a frame. Fields that its family does not use are zero.
// docs/families.md gives the frame that each Spec stands for.
type Spec struct {
	Family string `json:"family"`
	M      int    `json:"m"`
	// Generator is the d for which β^d, or α^d on the trivial subgroup, orders the cosets.
	Generator int `json:"generator,omitempty"`
	// Shift is the s of polar, in powers of that generator.
	Shift int `json:"shift,omitempty"`

	// Subgroup is "U" or "trivial", for band.
	Subgroup string `json:"subgroup,omitempty"`
	// Gap is the number of free cosets from band's run of ones to its run of zeros.
	Gap int `json:"gap,omitempty"`
	// F0 is f(0), for band.
	F0 int `json:"f0,omitempty"`

	// Spread is "field", "knuth", "kantor" or "andre", for bent.
	Spread string `json:"spread,omitempty"`
	// Half numbers the half of the spread that is the bent function's support.
	Half int `json:"half,omitempty"`
	// T is the number of inputs at which the bent function is changed.
	T int `json:"t,omitempty"`
	// Symmetry is the order of a Frobenius map that keeps every member, or zero for none.
	Symmetry int `json:"symmetry,omitempty"`
	// Lines is the number of elements of the spread that take most of the changes, or zero.
	Lines int `json:"lines,omitempty"`
}

// A Group is Size free points, numbered from 0, of which a member flips Flips.
type Group struct {
	Size, Flips int
	// Orbit is the number of inputs that each point stands for.
	Orbit int
}

// A Frame is a base function and its groups of free points. A point is one input
// of the function, or in a frame with a symmetry an orbit of inputs. The base
// has one value throughout a group. A Frame is safe for concurrent use.
type Frame struct {
	spec   Spec
	groups []Group
	layout func() *layout // built when first needed
	// steepness is the evaluator's default, in hundredths.
	steepness int
	// certificate, unless nil, holds for every member.
	certificate *immunity.Certificate
	// threats, unless nil, gives functions on which the changed inputs of every
	// FAA-good member are independent.
	threats func() *threats
}

type layout struct {
	base   *boolfn.Func
	inputs [][]uint32 // of each group, point by point

	sumOnce sync.Once
	sum     uint32
}

// NewFrame returns the frame that s names. The error of a bad field is a *SpecError.
func NewFrame(s Spec) (*Frame, error) {
	if s.M < MinM || s.M > MaxM {
		return nil, outOfRange("m", s.M, MinM, MaxM)
	}
	switch s.Family {
	case Polar:
		return newPolar(s)
	case Band:
		return newBand(s)
	case Bent:
		return newBent(s)
	}
	return nil, &SpecError{"name", fmt.Sprintf("%q is no family; use polar, band or bent", s.Family)}
}

// A SpecError says which parameter of a family is wrong, and what is allowed.
type SpecError struct{ Key, Cause string }

func (e *SpecError) Error() string { return e.Key + ": " + e.Cause }

func outOfRange(key string, value, least, most int) error {
	return &SpecError{key, fmt.Sprintf("%d is out of range; use %d to %d", value, least, most)}
}

// Spec returns the frame's name.
func (f *Frame) Spec() Spec { return f.spec }

// Groups returns the sizes and counts of the groups. The caller must not change them.
func (f *Frame) Groups() []Group { return f.groups }

// Certificate returns the certificate of optimal algebraic immunity that
// every member has, or nil if the family has none.
func (f *Frame) Certificate() *immunity.Certificate { return f.certificate }

// inputs returns the inputs that a point stands for.
func (f *Frame) inputs(group, point int) []uint32 {
	size := f.groups[group].Orbit
	return f.layout().inputs[group][point*size:][:size]
}

// First returns the choice of the first points of each group. For polar that is
// the paper's Construction 2, and for band the function that is 1 on half the cycle.
func (f *Frame) First() Choice {
	c := make(Choice, len(f.groups))
	for g, group := range f.groups {
		c[g] = make([]int, group.Flips)
		for i := range c[g] {
			c[g][i] = i
		}
	}
	return c
}

// Random returns a uniformly random choice.
func (f *Frame) Random(rng *rand.Rand) Choice {
	c := make(Choice, len(f.groups))
	for g, group := range f.groups {
		// Floyd's sampling costs in step with the points taken.
		taken := make([]uint64, group.Size/64+1)
		c[g] = make([]int, 0, group.Flips)
		for last := group.Size - group.Flips; last < group.Size; last++ {
			p := rng.IntN(last + 1)
			if taken[p/64]>>(p%64)&1 == 1 {
				p = last
			}
			taken[p/64] |= 1 << (p % 64)
			c[g] = append(c[g], p)
		}
	}
	return c
}

// Start returns a choice to begin a local search from. For band that is First, which is
// far better than a random one. For bent its points are independent, if that can be had.
func (f *Frame) Start(rng *rand.Rand) Choice {
	if f.spec.Family == Band {
		return f.First()
	}
	c := f.Random(rng)
	if g := newGuard(f, c); g != nil {
		g.repair(c, rng)
	}
	return c
}

// Check returns an error that says why c is not a member, if it is not.
func (f *Frame) Check(c Choice) error {
	if len(c) != len(f.groups) {
		return fmt.Errorf("it has %d groups of points, and the frame has %d", len(c), len(f.groups))
	}
	for g, group := range f.groups {
		if len(c[g]) != group.Flips {
			return fmt.Errorf("group %d has %d points, and must have %d", g, len(c[g]), group.Flips)
		}
		seen := make([]bool, group.Size)
		for _, p := range c[g] {
			if p < 0 || p >= group.Size {
				return fmt.Errorf("point %d of group %d is out of range; its points are 0 to %d", p, g, group.Size-1)
			}
			if seen[p] {
				return fmt.Errorf("point %d of group %d is repeated", p, g)
			}
			seen[p] = true
		}
	}
	return nil
}

// Func returns the member that c chooses. c must pass Check.
func (f *Frame) Func(c Choice) *boolfn.Func {
	member := f.layout().base.Clone()
	for g, points := range c {
		all, size := f.layout().inputs[g], f.groups[g].Orbit
		for _, p := range points {
			for _, x := range all[p*size:][:size] {
				member.Flip(x)
			}
		}
	}
	return member
}

// A Candidate is a choice in one frame of a list.
type Candidate struct {
	Frame  int    `json:"frame"`
	Points Choice `json:"points"`
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func mod(a, n int) int { return (a%n + n) % n }

func checkGenerator(d, order int) error {
	if d <= -order || d >= order || gcd(mod(d, order), order) != 1 {
		return &SpecError{"generator", fmt.Sprintf("%d gives no generator; use a number between -%d and %[2]d that is prime to %[2]d", d, order)}
	}
	return nil
}

// classes returns the least of each class {d, 2d, 4d, …} of the units modulo
// 2^k − 1. With negation, d and −d are one class too.
func classes(k int, negation bool) (least []int) {
	order := 1<<k - 1
	for d := 1; d < order; d += 2 {
		first := true
		for i, e := 0, d; i < k && first; i, e = i+1, (e<<1|e>>(k-1))&order {
			first = e >= d && (!negation || order-e >= d)
		}
		if first && gcd(d, order) == 1 {
			least = append(least, d)
		}
	}
	return slices.Clip(least)
}
