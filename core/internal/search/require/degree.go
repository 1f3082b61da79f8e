package require

import (
	"fmt"

	"polarsearch/core/internal/search/setting"
)

// degree asks for degree n − 1, the highest that a balanced function can have. By Siegenthaler's
// bound, each order of resiliency takes one from that.
var degree = Rule{
	Key: setting.Key{
		Name: "degree", Kind: setting.Flag,
		Help: "accept only degree n − 1, or with resiliency n − 2; by default true",
	},
	Good:   true,
	Needs:  Table,
	Test:   testDegree,
	Flaw:   "degree below n − 1",
	Follow: followDegree,
}

func testDegree(f Facts, asked Levels) (refusal string, settled bool) {
	if f.Degree == nil {
		return "", false
	}
	if highest := f.N - 1 - asked[Resiliency]; *f.Degree != highest {
		return fmt.Sprintf("degree %d, not %d", *f.Degree, highest), true
	}
	return "", true
}

// A supportSum follows the XOR of a member's support. In a function of even weight, its bit i is the
// coefficient of the product of all the variables but xᵢ. So the degree is n − 1 just when it is not zero.
type supportSum struct{ sum uint32 }

func followDegree(m Member, asked Levels) Follower {
	// The support of a resilient function always sums to zero, and its degree is seldom below n − 2.
	if asked[Resiliency] > 0 {
		return nil
	}
	return &supportSum{sum: m.Frame.Layout().BaseSum() ^ xorOf(m.Changed)}
}

func xorOf(inputs []uint32) uint32 {
	var sum uint32
	for _, x := range inputs {
		sum ^= x
	}
	return sum
}

// Whether an input enters the support or leaves it, the sum changes in the same way.
func (s *supportSum) Add(inputs []uint32)    { s.sum ^= xorOf(inputs) }
func (s *supportSum) Remove(inputs []uint32) { s.sum ^= xorOf(inputs) }

func (s *supportSum) Shortfall() int { return s.ShortfallWith(nil) }

func (s *supportSum) ShortfallWith(inputs []uint32) int {
	if s.sum^xorOf(inputs) == 0 {
		return 1
	}
	return 0
}
