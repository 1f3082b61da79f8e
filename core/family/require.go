package family

import (
	"context"

	"polarsearch/core/immunity"
)

// Requirements say what a run accepts. Every member of a family is balanced; one
// that meets all three of these is a good function.
type Requirements struct {
	// OAI asks for optimal algebraic immunity.
	OAI bool `json:"oai"`
	// Degree asks for degree n − 1.
	Degree bool `json:"degree"`
	// FAA asks for e + d(e) ≥ n − 1 at every e.
	FAA bool `json:"faa"`
}

// Admits runs the cheap tests that a member must pass to meet the requirements:
// its degree, and for bent the independence of the changed points.
func (f *Frame) Admits(c Choice, r Requirements) bool {
	if f.Check(c) != nil {
		return false
	}
	if r.Degree && f.supportSum(c) == 0 {
		return false
	}
	return !r.FAA || f.threats == nil || f.independent(c)
}

// supportSum returns the XOR of the member's support. A balanced function has
// degree n − 1 exactly when that is not zero.
func (f *Frame) supportSum(c Choice) uint32 {
	sum := f.layout().baseSum()
	for g, points := range c {
		for _, p := range points {
			sum ^= f.pointSum(g, p)
		}
	}
	return sum
}

func (f *Frame) pointSum(group, point int) (sum uint32) {
	for _, x := range f.inputs(group, point) {
		sum ^= x
	}
	return sum
}

// baseSum returns the XOR of the base's support.
func (l *layout) baseSum() uint32 {
	l.sumOnce.Do(func() {
		for x := range l.base.Support() {
			l.sum ^= x
		}
	})
	return l.sum
}

// Meets checks the requirements in full, by rank. That is quick up to n = 16.
func (f *Frame) Meets(ctx context.Context, c Choice, r Requirements) (bool, error) {
	if err := f.Check(c); err != nil {
		return false, err
	}
	if !f.Admits(c, r) {
		return false, nil
	}
	member, o := f.Func(c), immunity.Options{Workers: 1}
	ai, _, err := immunity.Algebraic(ctx, member, o)
	if err != nil || r.OAI && ai < f.spec.M {
		return false, err
	}
	profile := immunity.NewProfile(member, ai)
	if r.FAA {
		err = profile.Check(ctx, profile.MaxE(), o)
	}
	good, _ := profile.Good()
	return good || !r.FAA, err
}
