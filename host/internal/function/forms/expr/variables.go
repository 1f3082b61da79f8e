package expr

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
)

// Variables holds what is known of an ANF's variables beforehand.
type Variables struct {
	// N is their number, or zero to tell by the expression.
	N int
	// FromOne is set if indices count from 1.
	FromOne bool
	// Letters are those that the left side lists, as in f(a, b, c).
	Letters []string
}

// A variable is a stem with an index, or a letter with noIndex.
type variable struct {
	stem  string
	index int
}

func (v variable) String() string {
	if v.index == noIndex {
		return v.stem
	}
	return v.stem + strconv.Itoa(v.index)
}

// variables gives each variable a bit of the monomials.
//
// While all have one stem and an index, that index fixes the bit. A bare x counts as the first of the
// stem x, as Sage prints it when there is only one. With other names the order is known only at the end,
// so each new one takes a free bit, and the bits are put in order afterwards.
type variables struct {
	Variables

	// used has the bit of each variable that has occurred.
	used uint32
	// commonStem is that of the first variable. bareX is set once an x had no index, and indexed once it had one.
	commonStem     string
	bareX, indexed bool

	// named holds the bits once the names are of another kind, and odd is the first token that showed so.
	named map[variable]int
	odd   token
	// word is a token that stood in a row of three or more letters, if its line is not zero.
	word token
}

func (v *variables) firstIndex() int {
	if v.FromOne {
		return 1
	}
	return 0
}

// bit returns the monomial of the variable that t names.
func (v *variables) bit(t *token) (uint32, error) {
	if v.used == 0 {
		v.commonStem = t.stem
	}
	regular := v.named == nil && t.stem == v.commonStem && (t.index != noIndex || t.stem == "x")
	if !regular {
		return v.namedBit(t)
	}
	if t.index == noIndex {
		v.bareX = true
		v.used |= 1
		return 1, nil
	}

	first := v.firstIndex()
	last := first + cmp.Or(v.N, boolfn.MaxN) - 1
	if t.index < first || t.index > last {
		hint := ""
		if first == 0 && t.index == last+1 && v.used&1 == 0 {
			hint = fmt.Sprintf("; if they count from %s1, give --from-one", t.stem)
		}
		return 0, t.Errorf("%[1]s%[2]d is out of range: the variables are %[1]s%[3]d to %[1]s%[4]d%[5]s",
			t.stem, t.index, first, last, hint)
	}
	bit := uint32(1) << (t.index - first)
	v.indexed = true
	v.used |= bit
	return bit, nil
}

// namedBit is bit for a variable whose place is not known yet.
func (v *variables) namedBit(t *token) (uint32, error) {
	if v.named == nil {
		if v.bareX && v.indexed {
			return 0, mixedNames(t)
		}
		v.odd = *t
		v.named = map[variable]int{}
		for rest := v.used; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros32(rest)
			earlier := variable{stem: v.commonStem, index: bit + v.firstIndex()}
			if v.bareX {
				earlier.index = noIndex
			}
			v.named[earlier] = bit
		}
	}
	if t.inWord {
		v.word = *t
	}

	key := variable{stem: t.stem, index: t.index}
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

func mixedNames(t *token) error {
	return t.Errorf("stray character %q; name the variables x0, x1, …, or a, b, …, "+
		"or give each stem the same indices with no gap, as in x1*y1 + x2*y2", t.first)
}

// function returns the function whose ANF has the given words. The expression ended at the given place.
func (v *variables) function(words []uint64, end scan.Position) (Result, error) {
	if v.named == nil && !v.indexed && len(v.Letters) > 0 {
		v.named = map[variable]int{}
		v.odd.Position = end
		if v.bareX {
			v.named[variable{stem: "x", index: noIndex}] = 0
		}
	}
	if v.named != nil {
		return v.namedFunction(words)
	}

	n := cmp.Or(v.N, bits.Len32(v.used))
	if n == 0 {
		return Result{}, end.Errorf("a constant does not show its number of variables; give --n")
	}
	anf := boolfn.New(n)
	copy(anf.Words(), words)

	stem := cmp.Or(v.commonStem, "x")
	first := v.firstIndex()
	result := Result{Func: anf.ANF(), Form: fmt.Sprintf("an ANF in %s%d to %s%d", stem, first, stem, first+n-1)}
	switch {
	case v.N != 0:
	case first == 0 && v.used&1 == 0:
		result.Form += fmt.Sprintf(" (%[1]s0 does not occur; if they count from %[1]s1, give --from-one)", stem)
		result.Warnings = []string{fromOneWarning(result.Func, stem)}
	default:
		result.Form += " (--n gives more variables)"
	}
	return result, nil
}

// fromOneWarning gives both readings of a function whose variable of index 0 does not occur.
func fromOneWarning(f *boolfn.Func, stem string) string {
	// A variable that does not occur doubles the nonlinearity. A large spectrum is too slow for a warning.
	const largest = 22
	here := ""
	there := "half the nonlinearity"
	if f.N() <= largest {
		nonlinearity := f.Nonlinearity()
		here = fmt.Sprintf(" and nonlinearity %d", nonlinearity)
		there = fmt.Sprintf("nonlinearity %d", nonlinearity/2)
	}
	return fmt.Sprintf("%[1]s0 does not occur, but is counted, which gives n = %[2]d%[3]s (--n %[2]d confirms that); "+
		"if the variables count from %[1]s1, give --from-one, for n = %[4]d and %[5]s",
		stem, f.N(), here, f.N()-1, there)
}

// namedFunction is function for variables whose bits must be put in order.
func (v *variables) namedFunction(words []uint64) (Result, error) {
	found := slices.SortedFunc(maps.Keys(v.named), func(a, b variable) int {
		return cmp.Or(strings.Compare(a.stem, b.stem), a.index-b.index)
	})
	arrange := v.arrangeLetters
	if slices.ContainsFunc(found, func(x variable) bool { return x.index != noIndex }) {
		arrange = v.arrangeStems
	}
	order, warnings, err := arrange(found)
	if err != nil {
		return Result{}, err
	}
	if v.N != 0 && len(order) > v.N {
		return Result{}, v.odd.Errorf("the expression has %d variables, but --n says %d", len(order), v.N)
	}

	var place [boolfn.MaxN]int
	for x, bit := range v.named {
		place[bit] = slices.Index(order, x)
	}
	anf := boolfn.New(cmp.Or(v.N, len(order)))
	for i, word := range words {
		for ; word != 0; word &= word - 1 {
			var moved uint32
			for monomial := uint(64*i + bits.TrailingZeros64(word)); monomial != 0; monomial &= monomial - 1 {
				moved |= 1 << place[bits.TrailingZeros(monomial)]
			}
			anf.Flip(moved)
		}
	}
	form := fmt.Sprintf("an ANF in %s, as x0 to x%d", list(order), len(order)-1)
	return Result{Func: anf.ANF(), Form: form, Warnings: warnings}, nil
}

func list(variables []variable) string {
	var names []string
	for _, x := range variables {
		names = append(names, x.String())
	}
	return strings.Join(names, ", ")
}

// arrangeStems accepts sorted variables if all stems have the same indices, from 0 or 1 with no gap.
// With any others, it would be a guess which variables there are.
func (v *variables) arrangeStems(found []variable) (order []variable, warnings []string, err error) {
	first := found[0]
	each := slices.IndexFunc(found, func(x variable) bool { return x.stem != first.stem })
	if each < 0 || len(found)%each != 0 || (first.index != 0 && first.index != 1) {
		return nil, nil, mixedNames(&v.odd)
	}
	for i, x := range found {
		if want := (variable{stem: found[i-i%each].stem, index: first.index + i%each}); x != want {
			return nil, nil, mixedNames(&v.odd)
		}
	}
	return found, nil, nil
}

// arrangeLetters returns all the variables of an expression in the given letters, which are sorted.
func (v *variables) arrangeLetters(found []variable) (order []variable, warnings []string, err error) {
	if len(v.Letters) > 0 {
		return v.declaredLetters(found)
	}

	// The lexer has put every X in lower case.
	isLower := func(x variable) bool { return x.stem >= "a" }
	for _, x := range found {
		otherCase := x.stem != "x" && isLower(x) != isLower(found[0])
		if len(x.stem) > 1 || otherCase {
			return nil, nil, mixedNames(&v.odd)
		}
	}
	slices.SortFunc(found, func(a, b variable) int { return alphabetPlace(a) - alphabetPlace(b) })

	lowest := alphabetPlace(found[0])
	fromA := alphabetPlace(found[len(found)-1]) + 1
	hasGap := fromA-lowest > len(found)
	switch {
	case v.N >= fromA:
		return alphabet(found, fromA), nil, nil
	case hasGap && v.word.Line != 0 && fromA > 2*len(found):
		return nil, nil, v.word.Errorf("this looks like a word; if it is a product, write * between its letters")
	case v.N != 0:
		return found, nil, nil
	case hasGap || (lowest > 0 && fromA <= 2*len(found)):
		warning := fmt.Sprintf("only the letters that occur are counted, which gives n = %[1]d (--n %[1]d confirms "+
			"that); if all the letters from a are variables, give --n %[2]d", len(found), fromA)
		return found, []string{warning}, nil
	}
	return found, nil, nil
}

// alphabetPlace returns 0 for a or A, 1 for b or B, and so on.
func alphabetPlace(letter variable) int { return int(strings.ToLower(letter.stem)[0] - 'a') }

// alphabet returns its first letters, with those that were found as they were written.
func alphabet(found []variable, count int) []variable {
	letters := make([]variable, count)
	for i := range letters {
		letters[i] = variable{stem: string(rune('a' + i)), index: noIndex}
	}
	for _, x := range found {
		letters[alphabetPlace(x)] = x
	}
	return letters
}

// declaredLetters is arrangeLetters for an expression whose left side lists them.
func (v *variables) declaredLetters(found []variable) (order []variable, warnings []string, err error) {
	for _, letter := range v.Letters {
		order = append(order, variable{stem: strings.ReplaceAll(letter, "X", "x"), index: noIndex})
	}
	if len(order) > boolfn.MaxN {
		return nil, nil, v.odd.Errorf("the left side has %d variables, and the limit is %d", len(order), boolfn.MaxN)
	}
	for _, x := range found {
		if !slices.Contains(order, x) {
			return nil, nil, v.odd.Errorf("%s is none of the variables on the left side, %s", x, list(order))
		}
	}
	return order, nil, nil
}
