package family

import (
	"fmt"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
)

// The subgroups of band.
const (
	SubgroupU       = "U"
	SubgroupTrivial = "trivial"
)

// A cycle is the cosets of a band frame in their order. The half-cycle function is
// 1 on the first of them and 0 on the last; on U one coset between has both values.
// Arrays are indexed by the function's value.
type cycle struct {
	h, count int    // the subgroup's order, and the number of cosets
	ones     int    // the nonzero inputs in the support
	whole    [2]int // the cosets on which the half-cycle function is constant
	run, met [2]int // what the certificate asks for
}

func newCycle(m int, subgroup string, f0 int) (*cycle, error) {
	c := &cycle{h: 1, ones: 1<<(2*m-1) - f0}
	if subgroup == SubgroupU {
		c.h = 1<<m + 1
	} else if subgroup != SubgroupTrivial {
		return nil, &SpecError{"subgroup", fmt.Sprintf(`%q is not allowed; use "trivial" or "U"`, subgroup)}
	}
	if f0 != 0 && f0 != 1 {
		return nil, outOfRange("f0", f0, 0, 1)
	}
	order := 1<<(2*m) - 1
	c.count, c.whole = order/c.h, [2]int{(order - c.ones) / c.h, c.ones / c.h}
	run, met := immunity.Runs(2*m, c.h)
	c.run, c.met = [2]int{run, run}, [2]int{met, met}
	c.met[f0]--
	if c.h == 1 { // to meet a coset is to contain it
		c.run = c.met
	}
	return c, nil
}

// gaps returns the least and the largest gap.
func (c *cycle) gaps() (least, most int) {
	return c.count - c.whole[0] - c.whole[1], c.count - c.run[0] - c.run[1]
}

// free returns the points from..to−1 of a coset that the certificate leaves free.
// Where a side must meet a coset, the coset's first point is pinned to 1 or its last to 0.
func (c *cycle) free(coset, gap int) (from, to int) {
	least, _ := c.gaps()
	end := c.whole[1] - (gap-least)/2 // of the run of ones
	if coset >= end-c.run[1] && coset < end || coset >= end+gap && coset < end+gap+c.run[0] {
		return 0, 0
	}
	from, to = 0, c.h
	if c.met[1] > c.run[1] && coset < c.met[1] {
		from++
	}
	if c.met[0] > c.run[0] && coset >= c.count-c.met[0] {
		to--
	}
	return from, to
}

// newBand returns a frame of one group: all the free points, in the order of the
// cycle. The base is 0 on them, so the first of them give the half-cycle function.
func newBand(s Spec) (*Frame, error) {
	c, err := newCycle(s.M, s.Subgroup, s.F0)
	if err != nil {
		return nil, err
	}
	if err := checkGenerator(s.Generator, c.count); err != nil {
		return nil, err
	}
	if least, most := c.gaps(); s.Gap < least || s.Gap > most {
		return nil, outOfRange("gap", s.Gap, least, most)
	}
	group := Group{Orbit: 1}
	for coset := range c.count {
		from, to := c.free(coset, s.Gap)
		group.Size += to - from
		group.Flips += max(min(to, c.ones-coset*c.h)-from, 0)
	}
	exponent := s.Generator * c.h // of α, for β^d or α^d
	return &Frame{
		spec:        s,
		groups:      []Group{group},
		steepness:   usualSteepness[s.M] * 2,
		certificate: &immunity.Certificate{Subgroup: c.h, Generator: mod(exponent, c.count)},
		layout:      sync.OnceValue(func() *layout { return c.layout(s, exponent, group.Size) }),
	}, nil
}

func (c *cycle) layout(s Spec, exponent, size int) *layout {
	k := field.New(2 * s.M)
	base, free := boolfn.New(2*s.M), make([]uint32, 0, size)
	if s.F0 == 1 {
		base.Flip(0)
	}
	subgroup := make([]uint32, c.h)
	for i, z := range k.Powers(1, k.Exp(c.count), c.h) {
		subgroup[i] = z
	}
	for coset, y := range k.Powers(1, k.Exp(exponent), c.count) {
		from, to := c.free(coset, s.Gap)
		for i, z := range subgroup {
			if i >= from && i < to {
				free = append(free, k.Mul(y, z))
			} else if coset*c.h+i < c.ones {
				base.Flip(k.Mul(y, z))
			}
		}
	}
	return &layout{base: base, inputs: [][]uint32{free}}
}
