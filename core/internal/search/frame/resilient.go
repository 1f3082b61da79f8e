package frame

import (
	"math/bits"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/setting"
)

// ResilientT returns a number of changes with which a search makes a base 1-resilient at little cost.
//
// A change moves each unit coefficient by 2, so half the largest is the least that could do. But then
// the changed inputs would agree in nearly all their bits, and their effects would pile up on other
// coefficients. Twice the least has searched best: each bit then has one value in three inputs of four.
func ResilientT(base *boolfn.Func) int {
	largest := 0
	for _, w := range base.UnitCoefficients() {
		largest = max(largest, w, -w)
	}
	return largest
}

// CannotSteer returns the error of a search for resiliency that would have to be steered among orbits of some order.
// A family may name further ways out.
func CannotSteer(order int, ways ...string) error {
	ways = append([]string{"use symmetry = 1", "drop require.resiliency"}, ways...)
	const cause = "a search reaches resiliency by moving single inputs, and not orbits of %d; %s"
	return setting.Errorf("symmetry", cause, order, strings.Join(ways, ", or "))
}

// PinsResiliency reports whether a search for resiliency goes by the Pinned coefficients.
// That serves any points, but steering does better where it can be had.
func (f *Frame) PinsResiliency() bool {
	canSteer := f.Traits.Has(SingleInputs) && !f.changesVary()
	return f.Traits.Has(Described) && !f.Last.Rebases && !canSteer
}

// Pinned lists the a at which a search must itself bring W to 0, since neither the groups nor the last step see to that.
func (f *Frame) Pinned(resilient bool) []uint32 {
	if !f.Traits.Has(Described) || f.Last.Balances {
		return nil
	}

	pinned := []uint32{0}
	if resilient && f.PinsResiliency() {
		for i := range f.Layout().Base.N() {
			pinned = append(pinned, 1<<i)
		}
	}
	return pinned
}

// MayBeResilient reports false if it can show that a search reaches no 1-resilient member.
// Unless the last step sees to that, or the costs pin the unit coefficients, the search must steer.
// That needs balanced groups of single inputs.
//
// For those it looks at each unit coefficient alone, and at the sum of all of them with the signs that they
// have in the base. Each must be 0 in a resilient member, so the flips must be able to take it there.
func (f *Frame) MayBeResilient() bool {
	if f.Last.Rebases || f.PinsResiliency() {
		return true
	}
	hasOrbits := slices.ContainsFunc(f.Groups, func(g Group) bool { return g.Orbit > 1 })
	if hasOrbits || f.Last.Balances {
		return false
	}
	coefficients := f.Layout().Base.UnitCoefficients()

	var negative uint32
	for i, w := range coefficients {
		if w < 0 {
			negative |= 1 << i
		}
	}

	all := uint32(1)<<len(coefficients) - 1
	if !f.canCancel(coefficients, all, negative) {
		return false
	}
	for i := range coefficients {
		if !f.canCancel(coefficients, 1<<i, negative) {
			return false
		}
	}
	return true
}

// canCancel reports whether 0 lies between the least and the largest value, over all members, of a sum of
// unit coefficients. The sum takes those of the given variables, and negates the ones marked negative.
func (f *Frame) canCancel(coefficients []int, variables, negative uint32) bool {
	inBase := 0
	for i, w := range coefficients {
		inBase += max(w, -w) * int(variables>>i&1)
	}

	least := inBase
	most := inBase
	terms := bits.OnesCount32(variables)
	layout := f.Layout()
	for g, group := range f.Groups {
		// A flip lowers each term of the sum by 2 or raises it by 2. byRaised counts the points by how many they raise.
		byRaised := make([]int, terms+1)
		for _, x := range layout.Inputs[g] {
			raised := x ^ negative
			if layout.Base.At(x) == 1 {
				raised = ^raised
			}
			byRaised[bits.OnesCount32(raised&variables)]++
		}

		least += 4*sumOfLeast(byRaised, group.Flips) - 2*terms*group.Flips
		slices.Reverse(byRaised)
		most += 2*terms*group.Flips - 4*sumOfLeast(byRaised, group.Flips)
	}
	return least <= 0 && 0 <= most
}

// sumOfLeast returns the sum of the least few of some values, given how often each value occurs.
func sumOfLeast(occurrences []int, few int) int {
	sum := 0
	for value, count := range occurrences {
		taken := min(count, few)
		sum += value * taken
		few -= taken
	}
	return sum
}
