package family

import (
	"fmt"

	"polarsearch/core/internal/search/effects"
	"polarsearch/core/internal/search/frame"
)

// A Flipper follows a member of a frame with [FreeCounts] while single orbits are flipped, and prices every such flip
// exactly. It numbers the orbits through all the groups, in their order. Unlike an [Evaluator] it changes
// how many points of a group are flipped, and follows no requirement.
type Flipper struct {
	frame   *Frame
	walk    *effects.Walk
	flipped []bool
}

// NewFlipper starts at the member c. It is an error if c is no member, or if the frame lacks [FreeCounts].
func NewFlipper(f *Frame, c Choice) (*Flipper, error) {
	if err := f.Check(c); err != nil {
		return nil, err
	}
	if !f.inner.Traits.Has(frame.FreeCounts) {
		return nil, fmt.Errorf("the members of %s have a fixed number of flips; use an Evaluator", f.spec.Family)
	}

	p := &Flipper{frame: f, walk: effects.Of(f.inner).NewWalk()}
	for g, group := range f.groups {
		first := len(p.flipped)
		p.flipped = append(p.flipped, make([]bool, group.Size)...)
		for _, point := range c[g] {
			p.Flip(first + point)
		}
	}
	return p, nil
}

// Orbits returns their number.
func (p *Flipper) Orbits() int { return len(p.flipped) }

// Flip flips an orbit, or flips it back. It panics unless 0 ≤ orbit < p.Orbits().
func (p *Flipper) Flip(orbit int) {
	if orbit < 0 || orbit >= len(p.flipped) {
		panic(fmt.Sprintf("family: cannot flip orbit %d, as there are %d", orbit, len(p.flipped)))
	}
	p.flipped[orbit] = !p.flipped[orbit]
	p.walk.Flip(orbit)
}

// Prices returns for each orbit the cost after its flip: the sum of the squares by which |W|/2 exceeds ⌊threshold/2⌋.
// Coefficients that are equal in all members count once. The prices are valid until the next call.
func (p *Flipper) Prices(threshold int) []int32 { return p.walk.Prices(threshold) }

// Nonlinearity returns that of the current member.
func (p *Flipper) Nonlinearity() int { return p.walk.Nonlinearity() }

// Balanced reports whether the current member is, which takes a zero in its spectrum.
func (p *Flipper) Balanced() bool { return p.walk.HasZero() }

// Choice returns the flipped orbits, sorted. They are a member unless there is none.
func (p *Flipper) Choice() Choice {
	c := make(Choice, len(p.frame.groups))
	rest := p.flipped
	for g, group := range p.frame.groups {
		for point, isFlipped := range rest[:group.Size] {
			if isFlipped {
				c[g] = append(c[g], point)
			}
		}
		rest = rest[group.Size:]
	}
	return c
}
