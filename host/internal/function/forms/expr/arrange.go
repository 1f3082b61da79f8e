package expr

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
)

// An arrangement says which variables a function has, and in which order.
type arrangement struct {
	// n is their number. The first of them are in order, and the others have no name.
	n     int
	order []Variable
	// place holds the place in the order for each bit of the monomials. It is nil if each bit is its own place.
	place []int

	words    string
	warnings []string
	// lacksFirst is set if the variable of index 0 is counted, but does not occur.
	lacksFirst bool
}

// function returns the function whose ANF is the given sum.
func (a *arrangement) function(total *accumulator) *boolfn.Func {
	anf := boolfn.New(a.n)
	if a.place == nil {
		copy(anf.Words(), total.words)
	}
	for _, monomial := range total.terms {
		anf.Flip(a.moved(monomial))
	}
	for i := 0; a.place != nil && i < len(total.words); i++ {
		for word := total.words[i]; word != 0; word &= word - 1 {
			anf.Flip(a.moved(uint32(64*i + bits.TrailingZeros64(word))))
		}
	}
	return anf.ANF()
}

// moved returns the monomial with each variable at its place.
func (a *arrangement) moved(monomial uint32) (moved uint32) {
	if a.place == nil {
		return monomial
	}
	for ; monomial != 0; monomial &= monomial - 1 {
		moved |= 1 << a.place[bits.TrailingZeros32(monomial)]
	}
	return moved
}

// arrange puts the variables in order. The expression ended at the given place.
func (v *variables) arrange(end scan.Position) (*arrangement, error) {
	if v.named == nil && !v.indexed && len(v.Letters) > 0 {
		v.beginNaming(token{Position: end})
	}
	if v.named == nil {
		return v.byIndex(end)
	}

	found := slices.SortedFunc(maps.Keys(v.named), func(a, b Variable) int {
		return cmp.Or(strings.Compare(a.Stem, b.Stem), cmp.Compare(a.index, b.index))
	})
	arrange := v.byLetter
	if slices.ContainsFunc(found, func(x Variable) bool { return !x.IsLetter() }) {
		arrange = v.byStem
	}
	a, err := arrange(found)
	if err != nil {
		return nil, err
	}
	if v.N != 0 && len(a.order) > v.N {
		return nil, v.odd.Errorf("the expression has %d variables, but --n says %d", len(a.order), v.N)
	}

	a.n = cmp.Or(v.N, len(a.order))
	a.words = fmt.Sprintf("in %s, as x0 to x%d", list(a.order), len(a.order)-1)
	a.place = make([]int, boolfn.MaxN)
	for x, bit := range v.named {
		a.place[bit] = slices.Index(a.order, x)
	}
	return a, nil
}

func list(variables []Variable) string {
	var names []string
	for _, x := range variables {
		names = append(names, x.String())
	}
	return strings.Join(names, ", ")
}

// byIndex arranges variables of one stem, whose indices are their places.
func (v *variables) byIndex(end scan.Position) (*arrangement, error) {
	a := &arrangement{n: cmp.Or(v.N, bits.Len32(v.used))}
	if a.n == 0 {
		return nil, end.Errorf("a constant does not show its number of variables; give --n, " +
			"or --input hex if it is a digit of a table")
	}
	stem := cmp.Or(v.firstName.stem, "x")
	for i := range a.n {
		a.order = append(a.order, Variable{Stem: stem, index: v.firstIndex() + i})
	}

	a.words = fmt.Sprintf("in %s to %s", a.order[0], a.order[a.n-1])
	switch {
	case v.N != 0:
	case !v.FromOne && v.used&1 == 0:
		a.words += fmt.Sprintf(" (%[1]s0 does not occur; if they count from %[1]s1, give --from-one)", stem)
		a.lacksFirst = true
	default:
		a.words += " (--n gives more variables)"
	}
	if v.bareX && v.indexed {
		a.warnings = []string{fmt.Sprintf("an x without an index is read as %s; if it is a sign of multiplication, "+
			"write *", a.order[0])}
	}
	return a, nil
}

const compactAdvice = "for one variable for each name that occurs, give --compact"

func mixedNames(t *token) error {
	written := cmp.Or(t.run, variableOf(t).String())
	return t.Errorf("%q does not fit the other names; name the variables x0, x1, …, or a, b, …, "+
		"or give each stem the same indices with no gap, as in x1*y1 + x2*y2", written)
}

// byStem arranges sorted variables of which some have an index.
func (v *variables) byStem(found []Variable) (*arrangement, error) {
	a := &arrangement{order: found}
	first := found[0]
	anyLetter := slices.ContainsFunc(found, Variable.IsLetter)
	oneStem := first.Stem == found[len(found)-1].Stem
	for _, x := range found {
		if x.clock != first.clock && !x.IsLetter() && !first.IsLetter() {
			return nil, v.odd.Errorf("the indices of %s and %s do not count from the same place", first, x)
		}
	}

	switch {
	case anyLetter && v.inRun.Line != 0:
		return nil, mixedNames(&v.inRun)
	case v.Compact:
		return a, nil
	case anyLetter:
		return nil, mixedNames(&v.odd)
	case first.clock != 0:
		return a, nil
	case v.hasLargeIndex() && !v.FromOne && (v.N == 0 || v.N == len(found)):
		// The taps of a register have large indices. But an x with one is as likely a slip, or past the limit.
		if oneStem && first.Stem == "x" && v.N == 0 {
			a.warnings = []string{fmt.Sprintf("%s is past the limit of %d variables, so only the names that occur "+
				"are counted, which gives n = %d (--compact confirms that)",
				found[len(found)-1], boolfn.MaxN, len(found))}
		}
		return a, nil
	case oneStem:
		return nil, v.outOfRange(found)
	case !haveSameIndices(found):
		return nil, fmt.Errorf("%w; %s", mixedNames(&v.odd), compactAdvice)
	}
	return a, nil
}

// outOfRange refuses sorted variables of one stem, of which the odd one has no place.
func (v *variables) outOfRange(found []Variable) error {
	stem := v.odd.stem
	hint := ""
	if !v.FromOne && found[0].index > 0 && found[len(found)-1].index == v.lastIndex()+1 {
		hint = fmt.Sprintf("; if they count from %s1, give --from-one", stem)
	}
	if v.N == 0 || len(found) <= v.N {
		hint += "; " + compactAdvice
	}
	return v.odd.Errorf("%[1]s%[2]d is out of range: the variables are %[1]s%[3]d to %[1]s%[4]d%[5]s",
		stem, v.odd.index, v.firstIndex(), v.lastIndex(), hint)
}

// haveSameIndices reports whether sorted variables of several stems all have the same indices, from 0 or 1
// with no gap. With any others, it would be a guess which variables there are.
func haveSameIndices(found []Variable) bool {
	first := found[0]
	each := slices.IndexFunc(found, func(x Variable) bool { return x.Stem != first.Stem })
	if len(found)%each != 0 || (first.index != 0 && first.index != 1) {
		return false
	}
	for i, x := range found {
		if want := (Variable{Stem: found[i-i%each].Stem, index: first.index + i%each}); x != want {
			return false
		}
	}
	return true
}

// byLetter arranges sorted variables that have no index.
func (v *variables) byLetter(found []Variable) (*arrangement, error) {
	if len(v.Letters) > 0 {
		return v.byDeclaration(found)
	}

	// The lexer has put every X in lower case.
	isLower := func(x Variable) bool { return x.Stem >= "a" }
	for _, x := range found {
		if otherCase := x.Stem != "x" && isLower(x) != isLower(found[0]); otherCase {
			return nil, v.odd.Errorf("%s and %s differ in case; write all letters in one", found[0], x)
		}
	}
	slices.SortFunc(found, func(a, b Variable) int { return alphabetPlace(a) - alphabetPlace(b) })

	a := &arrangement{order: found}
	lowest := alphabetPlace(found[0])
	fromA := alphabetPlace(found[len(found)-1]) + 1
	hasGap := fromA-lowest > len(found)
	switch {
	case v.N >= fromA && !v.Compact:
		a.order = alphabet(found, fromA)
	case hasGap && v.inLongRun.Line != 0 && fromA > 2*len(found):
		return nil, v.inLongRun.Errorf("%q looks like a word; if it is a product, write * between its letters",
			v.inLongRun.run)
	case v.N != 0 || v.Compact:
	case hasGap || (lowest > 0 && fromA <= 2*len(found)):
		a.warnings = []string{fmt.Sprintf("only the letters that occur are counted, which gives n = %[1]d "+
			"(--n %[1]d confirms that); if all the letters from a are variables, give --n %[2]d", len(found), fromA)}
	}

	// Even two letters in a row are more like a word, if the variables are strewn over the alphabet.
	word := v.inWord
	if isStrewn := fromA-lowest > 2*len(found); isStrewn && word.Line == 0 {
		word = v.inRun
	}
	if word.Line != 0 {
		a.warnings = append(a.warnings, word.Errorf("%q is read as a product of its letters; "+
			"* between them confirms that", word.run).Error())
	}
	return a, nil
}

// alphabetPlace returns 0 for a or A, 1 for b or B, and so on.
func alphabetPlace(letter Variable) int { return int(strings.ToLower(letter.Stem)[0] - 'a') }

// alphabet returns its first letters, with those that were found as they were written.
func alphabet(found []Variable, count int) []Variable {
	letters := make([]Variable, count)
	for i := range letters {
		letters[i] = Letter(string(rune('a' + i)))
	}
	for _, x := range found {
		letters[alphabetPlace(x)] = x
	}
	return letters
}

// byDeclaration is byLetter for an expression whose left side lists them.
func (v *variables) byDeclaration(found []Variable) (*arrangement, error) {
	var order []Variable
	for _, letter := range v.Letters {
		x := Letter(strings.ReplaceAll(letter, "X", "x"))
		if slices.Contains(order, x) {
			return nil, v.odd.Errorf("the left side lists %s twice", x)
		}
		order = append(order, x)
	}
	if len(order) > boolfn.MaxN {
		return nil, v.odd.Errorf("the left side has %d variables, and the limit is %d", len(order), boolfn.MaxN)
	}
	for _, x := range found {
		if !slices.Contains(order, x) {
			return nil, v.odd.Errorf("%s is none of the variables on the left side, %s", x, list(order))
		}
	}
	return &arrangement{order: order}, nil
}
