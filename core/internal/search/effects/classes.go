package effects

import (
	"math/bits"
	"math/rand/v2"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/wht"
)

// A class is some like arguments.
type class struct {
	// least is one of them.
	least uint32
	size  int
	// pins lists the places of those that are pinned.
	pins []int
}

// likeArguments returns the classes of a problem. fit is false if there are more than the given number.
//
// It gives the base and each point a random number, and transforms the sum of their signs times those. Like arguments
// then have the same value. Two others have that with a chance below 2^−38, and then a walk would only be misled:
// the host computes every figure again. So it finds a symmetry that the frame does not know of, too.
func likeArguments(p Problem, most int) (classes []class, fit bool) {
	rng := rand.New(rand.NewPCG(1, 1))
	marks := make([]int64, 1<<p.Base.N())
	ofBase := int64(rng.Uint64())
	for x := range marks {
		marks[x] = ofBase * signAt(p.Base, uint32(x))
	}
	for _, inputs := range p.Points {
		ofPoint := int64(rng.Uint64())
		for _, x := range inputs {
			marks[x] += ofPoint * signAt(p.Base, x)
		}
	}
	wht.Plain(marks)

	places := map[int64]int{}
	for a, mark := range marks {
		place, isKnown := places[mark]
		if !isKnown {
			if len(classes) == most {
				return nil, false
			}
			place = len(classes)
			places[mark] = place
			classes = append(classes, class{least: uint32(a)})
		}
		classes[place].size++
	}

	for i, a := range p.Pinned {
		c := &classes[places[marks[a]]]
		c.pins = append(c.pins, i)
	}
	return classes, true
}

// signAt returns what flipping an input of the base adds to W(0)/2.
func signAt(base *boolfn.Func, x uint32) int64 { return int64(2*base.At(x) - 1) }

// character returns (−1)^(a·x).
func character(a, x uint32) int64 { return int64(1 - 2*(bits.OnesCount32(a&x)&1)) }

// signed returns some inputs, each with the base's value there in its top bit.
func signed(base *boolfn.Func, inputs []uint32) []uint32 {
	marked := make([]uint32, len(inputs))
	for i, x := range inputs {
		marked[i] = x | uint32(base.At(x))<<31
	}
	return marked
}

// move returns what flipping some signed inputs adds to W(a)/2.
func move(a uint32, signed []uint32) int32 {
	a |= 1 << 31
	odd := 0
	for _, x := range signed {
		odd += bits.OnesCount32(a&x) & 1
	}
	return int32(2*odd - len(signed))
}
