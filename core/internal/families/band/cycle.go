package band

import (
	"polarsearch/core/immunity"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/search/setting"
)

// A cycle is the cosets of a subgroup, in the order of a generator. The half-cycle function
// is 1 on the first of them and 0 on the last. On U, one coset between has both values.
//
//	| free | run of ones | free: the gap | run of zeros | free |
//
// The arrays are indexed by the function's value.
type cycle struct {
	// order is that of the subgroup, and cosets is their number.
	order, cosets int
	// ones is the number of nonzero inputs in the support.
	ones int
	// whole is the number of cosets on which the half-cycle function has the value throughout.
	whole [2]int
	// run is the number of consecutive cosets on which the certificate asks for the value
	// throughout, and met the number on which it asks for the value somewhere.
	run, met [2]int
}

func newCycle(n int, subgroup string, f0 int) (*cycle, error) {
	c := &cycle{}
	switch subgroup {
	case SubgroupU:
		if n%2 == 1 {
			return nil, setting.Errorf("subgroup", `U exists only at even n, and n is %d; use "trivial"`, n)
		}
		c.order = 1<<(n/2) + 1
	case SubgroupTrivial:
		c.order = 1
	default:
		return nil, setting.Errorf("subgroup", `%q is not allowed; use "trivial" or "U"`, subgroup)
	}
	if err := setting.CheckRange("f0", f0, 0, 1); err != nil {
		return nil, err
	}

	nonzero := 1<<n - 1
	c.cosets = nonzero / c.order
	c.ones = 1<<(n-1) - f0
	c.whole = [2]int{(nonzero - c.ones) / c.order, c.ones / c.order}

	run, met := immunity.Runs(n, c.order)
	if n%2 == 1 {
		// The runs are one coset for each monomial of degree below ⌊n/2⌋, and no longer ⌈n/2⌉.
		met = cube.BallSize(n, n/2-1)
	}
	c.run = [2]int{run, run}
	c.met = [2]int{met, met}

	// The input 0 does the work of one coset, for the side that it is on.
	c.met[f0]--

	// A side that meets a coset of one element contains it.
	if c.order == 1 {
		c.run = c.met
	}
	return c, nil
}

// gaps returns the least and the largest gap that keep the half-cycle function a member.
func (c *cycle) gaps() (least, most int) {
	least = c.cosets - c.whole[0] - c.whole[1]
	most = c.cosets - c.run[0] - c.run[1]
	return least, most
}

// A band is a cycle in which the two runs have their places.
type band struct {
	*cycle
	// onesEnd is the first coset of the gap, and zerosStart the first after it.
	onesEnd, zerosStart int
}

// band centres the gap on the place where the half-cycle function turns from 1 to 0.
func (c *cycle) band(gap int) band {
	least, _ := c.gaps()
	onesEnd := c.whole[1] - (gap-least)/2
	return band{cycle: c, onesEnd: onesEnd, zerosStart: onesEnd + gap}
}

// free returns the points from..to−1 of a coset that the certificate leaves free.
// Where a side must meet a coset, the coset's first point is pinned to 1 or its last to 0.
func (b band) free(coset int) (from, to int) {
	inOnes := b.onesEnd-b.run[1] <= coset && coset < b.onesEnd
	inZeros := b.zerosStart <= coset && coset < b.zerosStart+b.run[0]
	if inOnes || inZeros {
		return 0, 0
	}

	to = b.order
	if b.met[1] > b.run[1] && coset < b.met[1] {
		from++
	}
	if b.met[0] > b.run[0] && coset >= b.cosets-b.met[0] {
		to--
	}
	return from, to
}
