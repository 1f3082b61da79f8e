package custom

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// A base is the user's function with its linear part, and the inputs at which it may change.
type base struct {
	frame.Base
	f *boolfn.Func
	// free is 1 at the inputs that may change.
	free *boolfn.Func

	// deficit is how many more inputs a member sets than it clears. It is negative if f is too heavy.
	deficit int
	// zeros and ones count the free inputs by the value of f.
	zeros, ones int
}

func newBase(s frame.Spec) (*base, error) {
	table, err := tableOf(s, "base")
	if err != nil {
		return nil, err
	}
	if table == nil {
		return nil, setting.Errorf("base", "it is missing; give the function to start from")
	}
	mask, err := tableOf(s, "free")
	if err != nil {
		return nil, err
	}
	if err := setting.CheckRange("linear", s.Int("linear"), 0, 1<<s.N-1); err != nil {
		return nil, err
	}

	b := &base{Base: frame.Base{Table: table, Linear: uint32(s.Int("linear"))}}
	b.f = b.Func()
	if mask != nil {
		b.free = mask.Func
	} else {
		b.free = boolfn.New(s.N).Complement()
	}

	b.deficit = 1<<(s.N-1) - b.f.Weight()
	for i, word := range b.free.Words() {
		b.zeros += bits.OnesCount64(word &^ b.f.Words()[i])
		b.ones += bits.OnesCount64(word & b.f.Words()[i])
	}
	return b, nil
}

// tableOf returns the table that a key names, or nil if it names none.
func tableOf(s frame.Spec, key string) (*frame.Table, error) {
	name := s.Word(key)
	if name == "" {
		return nil, nil
	}

	table := s.Tables[name]
	if table == nil {
		return nil, setting.Errorf(key, "the table with the SHA-256 %.64q was not given with the frame", name)
	}
	if n := table.Func.N(); n != s.N {
		const cause = "it has %d variables, and the search is for n = %d; " +
			"give a function of %[2]d variables, or set n = %[1]d"
		return nil, setting.Errorf(key, cause, n, s.N)
	}
	return table, nil
}

// A member sets (t + deficit)/2 inputs and clears (t − deficit)/2. So t goes in steps of 2.

func (b *base) toSet(t int) int   { return (t + b.deficit) / 2 }
func (b *base) toClear(t int) int { return (t - b.deficit) / 2 }

// balancingT returns the least t that balances the base, and is no less than the given one.
func (b *base) balancingT(from int) int {
	t := max(from, b.deficit, -b.deficit)
	return t + (t+b.deficit)&1
}

// largestT returns the most changes that the free inputs allow. It is below balancingT(0) if they are too few.
func (b *base) largestT() int { return min(2*b.zeros-b.deficit, 2*b.ones+b.deficit) }

// checkT returns an error unless t changes of free inputs can balance the base.
func (b *base) checkT(t int) error {
	least := b.balancingT(0)
	if b.largestT() < least {
		return b.tooFewFree(least, "to balance the base")
	}

	inRange := least <= t && t <= len(b.f.Words())*64
	if !inRange || t != b.balancingT(t) {
		const cause = "%d cannot balance the base, whose weight is %d; use %d plus a multiple of 2, up to %d"
		return setting.Errorf("t", cause, t, b.f.Weight(), least, b.largestT())
	}
	if t > b.largestT() {
		const cause = "%d would set %d inputs and clear %d, " +
			"but the base is 0 at %d free inputs and 1 at %d; use at most %d"
		return setting.Errorf("t", cause, t, b.toSet(t), b.toClear(t), b.zeros, b.ones, b.largestT())
	}
	return nil
}

// tooFewFree words the error of a mask that does not allow the t changes which some purpose takes.
func (b *base) tooFewFree(t int, purpose string) error {
	const cause = "too few inputs are free: %s, %d must be set and %d cleared, " +
		"but the base is 0 at %d free inputs and 1 at %d; free more of them"
	return setting.Errorf("free", cause, purpose, b.toSet(t), b.toClear(t), b.zeros, b.ones)
}

// freeInputs returns those at which the base has the given value, in rising order.
func (b *base) freeInputs(value int) []uint32 {
	inputs := make([]uint32, 0, []int{b.zeros, b.ones}[value])
	for x := range b.free.Support() {
		if b.f.At(x) == value {
			inputs = append(inputs, x)
		}
	}
	return inputs
}
