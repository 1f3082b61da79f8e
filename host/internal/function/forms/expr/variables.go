package expr

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"polarsearch/core/boolfn"
)

// A Variable is a stem with an index, or a letter alone.
type Variable struct {
	Stem  string
	index int
	// clock is the letter from which the index counts, as t in s_{t+2}, or zero.
	clock rune
}

// Letter returns the variable that is the given letter alone.
func Letter(letter string) Variable { return Variable{Stem: letter, index: noIndex} }

func variableOf(t *token) Variable { return Variable{Stem: t.stem, index: t.index, clock: t.clock} }

// IsLetter reports whether the variable has no index.
func (v Variable) IsLetter() bool { return v.index == noIndex }

// Is reports whether the variable has the given stem and the given plain index.
func (v Variable) Is(stem string, index int) bool { return v == Variable{Stem: stem, index: index} }

func (v Variable) String() string {
	switch {
	case v.IsLetter():
		return v.Stem
	case v.clock == 0:
		return v.Stem + strconv.Itoa(v.index)
	case v.index == 0:
		return fmt.Sprintf("%s[%c]", v.Stem, v.clock)
	}
	return fmt.Sprintf("%s[%c%+d]", v.Stem, v.clock, v.index)
}

// variables gives each variable a bit of the monomials.
//
// While all have one stem and a small index, that index fixes the bit. A bare x counts as the first of the
// stem x, as Sage prints it when there is only one. With other names the order is known only at the end,
// so each new one takes a free bit, and the bits are put in order afterwards.
type variables struct {
	Options

	// names counts those that have occurred, with their repeats, and firstName is the first.
	names     int
	firstName token
	// used has the bit of each variable that has occurred.
	used uint32
	// bareX is set once an x had no index, and indexed once it had one.
	bareX, indexed bool

	// named holds the bits once the names are of another kind, and odd is the first token that showed so.
	named map[Variable]int
	odd   token

	// lastRun is the row of letters in which the latest name stood, if any.
	lastRun string
	// Each of these is the first token of its kind, if its line is not zero. inRun stood in a row of letters,
	// inLongRun in one of three or more, and inWord in one that is more like a word than like a product.
	inRun, inLongRun, inWord token
}

func (v *variables) firstIndex() int {
	if v.FromOne {
		return 1
	}
	return 0
}

func (v *variables) lastIndex() int { return v.firstIndex() + cmp.Or(v.N, boolfn.MaxN) - 1 }

// bit returns the monomial of the variable that t names.
func (v *variables) bit(t *token) (uint32, error) {
	if v.names == 0 {
		v.firstName = *t
	}
	v.names++
	if v.named != nil || v.Compact || t.stem != v.firstName.stem || t.clock != 0 {
		return v.namedBit(t)
	}

	bit := uint32(1)
	switch first := v.firstIndex(); {
	case t.index >= first && t.index <= v.lastIndex():
		v.indexed = true
		bit <<= t.index - first
	case isX(*t):
		v.bareX = true
		v.noteRun(t)
	default:
		return v.namedBit(t)
	}
	v.used |= bit
	return bit, nil
}

// namedBit is bit for a variable whose place is not known yet.
func (v *variables) namedBit(t *token) (uint32, error) {
	if v.named == nil {
		if v.bareX && v.indexed {
			return 0, mixedNames(t)
		}
		v.beginNaming(*t)
	}
	v.noteRun(t)

	key := variableOf(t)
	bit, known := v.named[key]
	if !known {
		if len(v.named) == boolfn.MaxN {
			return 0, t.Errorf("%s is one variable too many: the limit is %d", key, boolfn.MaxN)
		}
		bit = bits.TrailingZeros32(^v.used)
		v.named[key] = bit
		v.used |= 1 << bit
	}
	return 1 << bit, nil
}

// beginNaming gives the variables so far their names, since the given token has shown that names are needed.
func (v *variables) beginNaming(odd token) {
	v.odd = odd
	v.named = map[Variable]int{}
	for rest := v.used; rest != 0; rest &= rest - 1 {
		bit := bits.TrailingZeros32(rest)
		earlier := Variable{Stem: v.firstName.stem, index: bit + v.firstIndex()}
		if v.bareX {
			earlier.index = noIndex
		}
		v.named[earlier] = bit
	}
}

// hasLargeIndex reports whether an index is above any that could be the place of a variable.
func (v *variables) hasLargeIndex() bool {
	for x := range v.named {
		if x.index > boolfn.MaxN {
			return true
		}
	}
	return false
}

// noteRun looks at the row of letters in which a name stands, if any.
// The factors of a product come in the order of the alphabet or against it, and the letters of a word do not.
func (v *variables) noteRun(t *token) {
	isNew := t.run != v.lastRun
	v.lastRun = t.run
	if !isNew || t.run == "" {
		return
	}
	keepFirst(&v.inRun, t)
	if len(t.run) < 3 {
		return
	}
	keepFirst(&v.inLongRun, t)

	letters := []byte(t.run)
	if letters[0] > letters[1] {
		slices.Reverse(letters)
	}
	if !slices.IsSorted(letters) || len(slices.Compact(letters)) < len(t.run) {
		keepFirst(&v.inWord, t)
	}
}

// noteSpacedFactor takes a factor that only a space parts from the one before, as in "a mod b" or "ab c".
func (v *variables) noteSpacedFactor(t *token) {
	switch {
	case t.kind == name && t.run != "":
		keepFirst(&v.inWord, t)
	case v.lastRun != "":
		after := token{Position: t.Position, run: v.lastRun}
		keepFirst(&v.inWord, &after)
	}
}

func keepFirst(kept, t *token) {
	if kept.Line == 0 {
		*kept = *t
	}
}
