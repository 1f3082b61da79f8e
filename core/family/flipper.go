package family

import (
	"fmt"
	"math"
	"slices"

	"polarsearch/core/internal/search/effects"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/require"
)

// A Flipper follows a member of a frame with [FreeCounts] while single orbits are flipped, and prices every such flip.
// It numbers the orbits through all the groups, in their order. In a frame of blocks, each point is such an orbit.
// Unlike an [Evaluator] it changes how many points of a group are flipped, and refuses no flip.
type Flipper struct {
	frame   *Frame
	walk    effects.Walk
	flipped []bool
	// pins counts the arguments at which W must be 0. The first of them is 0.
	pins int

	// groups gives that of each orbit. It is nil if all groups take any number of flips.
	groups []int
	// surplus counts for each of the other groups how many more points are flipped than a member has,
	// and unsettled counts the groups that are off.
	surplus   []int
	unsettled int
}

// NewFlipper starts at the member c. It is an error if c is no member, or if the frame lacks [FreeCounts].
func NewFlipper(f *Frame, c Choice) (*Flipper, error) { return NewFlipperFor(f, c, Requirements{}) }

// NewFlipperFor is NewFlipper for a search with the given requirements. If they
// ask for resiliency, and the frame does not see to that last, the prices lead towards it.
func NewFlipperFor(f *Frame, c Choice, r Requirements) (*Flipper, error) {
	if err := f.Check(c); err != nil {
		return nil, err
	}
	if !f.inner.Traits.Has(frame.FreeCounts) {
		return nil, fmt.Errorf("the members of this frame of %s have a fixed number of flips; use an Evaluator", f.spec.Family)
	}

	resilient := r.Resiliency() > 0 && f.inner.PinsResiliency()
	p := &Flipper{frame: f, walk: effects.Of(f.inner, resilient).NewWalk(), pins: len(f.inner.Pinned(resilient))}
	for g, group := range f.groups {
		first := len(p.flipped)
		p.flipped = append(p.flipped, make([]bool, group.Size)...)
		for _, point := range c[g] {
			p.Flip(first + point)
		}
	}

	if slices.Contains(f.inner.AnyCount, false) {
		p.surplus = make([]int, len(f.groups))
		for g, group := range f.groups {
			p.groups = append(p.groups, slices.Repeat([]int{g}, group.Size)...)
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
	if p.groups != nil {
		p.count(orbit)
	}
	p.flipped[orbit] = !p.flipped[orbit]
	p.walk.Flip(orbit)
}

// change returns what the flip of an orbit adds to the number that are flipped.
func (p *Flipper) change(orbit int) int {
	if p.flipped[orbit] {
		return -1
	}
	return 1
}

// count notes the flip of an orbit, if its group has a fixed number.
func (p *Flipper) count(orbit int) {
	g := p.groups[orbit]
	if p.frame.inner.TakesAnyCount(g) {
		return
	}
	if p.surplus[g] == 0 {
		p.unsettled++
	}
	p.surplus[g] += p.change(orbit)
	if p.surplus[g] == 0 {
		p.unsettled--
	}
}

// Prices returns for each orbit the cost after its flip: the sum of the squares by which |W|/2 exceeds ⌊threshold/2⌋.
// Coefficients that are equal in all members count once. The prices are valid until the next call.
//
// In a frame that is [Described], every coefficient counts, the sum is scaled, and the threshold is 0 where W must be 0.
// If such a frame has thousands of points, its prices are estimates. While a group with a fixed number of flips
// has another number, each flip but those that mend that has the price math.MaxInt32.
func (p *Flipper) Prices(threshold int) []int32 {
	prices := p.walk.Prices(threshold)
	if p.unsettled == 0 {
		return prices
	}

	for orbit, g := range p.groups {
		if mends := p.surplus[g]*p.change(orbit) < 0; !mends {
			prices[orbit] = math.MaxInt32
		}
	}
	return prices
}

// Effort is about the nanoseconds that Prices takes on a usual machine. It is computed, and so the same on all.
func (p *Flipper) Effort() int64 { return p.walk.Effort() }

// Nonlinearity returns that of the current member.
func (p *Flipper) Nonlinearity() int { return p.walk.Nonlinearity() }

// Balanced reports whether the current member is. If the frame balances it last, that takes a zero in its spectrum.
func (p *Flipper) Balanced() bool {
	if p.pins > 0 {
		return p.walk.IsZeroAt(0)
	}
	return p.walk.HasZero()
}

// IsMember reports whether the current choice is one. It is not if it has no orbit, or a group has the wrong number.
func (p *Flipper) IsMember() bool { return p.unsettled == 0 && slices.Contains(p.flipped, true) }

// Flaw says in a few words what the Flipper can see to be wrong with the current member. It returns "" if nothing is.
// It is far quicker than [Frame.Flaw], which sees more.
func (p *Flipper) Flaw() string {
	if !p.Balanced() {
		return require.NotBalanced
	}
	for i := 1; i < p.pins; i++ {
		if !p.walk.IsZeroAt(i) {
			return require.NotResilient
		}
	}
	return ""
}

// Choice returns the flipped orbits, sorted.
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
