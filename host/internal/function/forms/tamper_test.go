package forms

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// An evaluator gives the value of a row of tokens at one input. It follows the manual, and shares nothing with the
// reader. It is valid unless the tokens are no expression.
type evaluator struct {
	tokens []string
	names  []string
	input  uint32
	// loose is set if the tokens have a comparison, so that &&, || and their words bind as in a program.
	loose, invalid bool
}

func (e *evaluator) at(tokens ...string) bool {
	return len(e.tokens) > 0 && slices.Contains(tokens, e.tokens[0])
}

func (e *evaluator) take(tokens ...string) bool {
	if !e.at(tokens...) {
		return false
	}
	e.tokens = e.tokens[1:]
	return true
}

func (e *evaluator) need(token string) {
	if !e.take(token) {
		e.invalid = true
	}
}

func (e *evaluator) conditional() bool {
	first := e.disjunction()
	isC := e.at("?")
	if !e.take("?", "if") {
		return first
	}
	second := e.conditional()
	if isC {
		e.need(":")
	} else {
		e.need("else")
		first, second = second, first
	}
	third := e.conditional()
	return (first && second) || (!first && third)
}

func (e *evaluator) disjunction() bool {
	value := e.conjunction()
	for e.take("||", "or") {
		value = e.conjunction() || value
	}
	return value
}

func (e *evaluator) conjunction() bool {
	value := e.comparison()
	for e.take("&&", "and") {
		value = e.comparison() && value
	}
	return value
}

func (e *evaluator) comparison() bool {
	if e.loose && e.take("not") {
		return !e.comparison()
	}
	value := e.or()
	for e.at("==", "!=") {
		wantsEqual := e.at("==")
		e.take("==", "!=")
		value = (value == e.or()) == wantsEqual
	}
	return value
}

func (e *evaluator) or() bool {
	value := e.xor()
	for e.take("|", "∨") || (!e.loose && e.take("||", "or")) {
		value = e.xor() || value
	}
	return value
}

func (e *evaluator) xor() (value bool) {
	pluses := []string{"+", "-", "⊕", "xor"}
	for mayBeBlank := true; ; {
		isCall := e.at("xor") && len(e.tokens) > 1 && e.tokens[1] == "("
		isBlank := mayBeBlank && !isCall && (e.at(pluses...) || e.at(";"))
		if !isBlank {
			value = value != e.and()
		}
		mayBeBlank = e.at(pluses...)
		if !e.take(pluses...) && !e.take("^") {
			return value
		}
	}
}

func (e *evaluator) and() bool {
	value := e.not()
	for {
		hasSign := e.take("*", "&", "·", ".") || (!e.loose && e.take("&&", "and"))
		if !hasSign && !e.at(e.names...) && !e.at("(", "~", "!", "not", "maj") {
			return value
		}
		value = e.not() && value
	}
}

func (e *evaluator) not() bool {
	if e.take("~", "!", "not") {
		return !e.not()
	}
	value := e.atom()
	for e.at("'", "**") {
		if e.take("'") {
			value = !value
		} else if e.take("**") {
			e.invalid = e.invalid || !e.take("1", "2")
		}
	}
	return value
}

func (e *evaluator) atom() bool {
	if len(e.tokens) == 0 {
		e.invalid = true
		return false
	}
	token := e.tokens[0]
	e.tokens = e.tokens[1:]

	switch token {
	case "0", "1":
		return token == "1"
	case "(":
		defer e.need(")")
		return e.conditional()
	case "maj", "xor", "and", "or", "nand":
		ones, count := e.arguments()
		e.invalid = e.invalid || count < 2
		values := map[string]bool{
			"maj": 2*ones > count, "xor": ones%2 == 1, "and": ones == count, "or": ones > 0, "nand": ones < count,
		}
		return values[token]
	}
	i := slices.Index(e.names, token)
	e.invalid = e.invalid || i < 0
	return i >= 0 && e.input>>i&1 == 1
}

func (e *evaluator) arguments() (ones, count int) {
	e.need("(")
	for more := true; more && !e.invalid; more = e.take(",") {
		count++
		if e.conditional() {
			ones++
		}
	}
	e.need(")")
	return ones, count
}

var prose = []string{"filter", "where", "then", "let", "result", "plus", "return", "maj", "nand"}

// content returns the tokens without those that the manual lets the reader pass over in silence,
// among which are up to so many titles.
func content(tokens, names []string, mostTitles int) (kept []string) {
	isOperand := func(token string) bool { return slices.Contains(names, token) }
	isProse := func(token string) bool { return slices.Contains(prose, token) }
	for line := range strings.SplitSeq(strings.Join(tokens, " "), "\n") {
		words := withoutComment(strings.Fields(line), isOperand)
		if len(kept) == 0 {
			words = withoutLabels(words, isOperand)
			isTitle := mostTitles > 0 && slices.ContainsFunc(words, isProse) && !slices.ContainsFunc(words, isOperand)
			if isTitle {
				mostTitles--
			}
			if isEmptyRow := strings.Trim(strings.Join(words, ""), ",;") == ""; isTitle || isEmptyRow {
				continue
			}
		}
		kept = append(kept, words...)
	}

	// LaTeX's dollars and spaces are layout, but between two operands a dollar could be an operator.
	for i := len(kept) - 1; i >= 0; i-- {
		isOperator := i > 0 && i+1 < len(kept) && isOperand(kept[i-1]) && isOperand(kept[i+1])
		if kept[i] == `\` || (kept[i] == "$" && !isOperator) {
			kept = slices.Delete(kept, i, i+1)
		}
	}
	for len(kept) > 0 && strings.Contains(",.", kept[len(kept)-1]) {
		kept = kept[:len(kept)-1]
	}
	return kept
}

// withoutComment cuts a line at its comment, unless that could be a remainder or a quotient by a variable.
func withoutComment(words []string, isOperand func(string) bool) []string {
	at := slices.IndexFunc(words, func(word string) bool { return word == "#" || word == "%" || word == "//" })
	if at < 0 {
		return words
	}
	comment := words[at+1:]
	isSentence := len(comment) > 1 && slices.Contains(prose, comment[1])
	if words[at] != "#" && at > 0 && len(comment) > 0 && isOperand(comment[0]) && !isSentence {
		return words
	}
	return words[:at]
}

// withoutLabels drops those that have no variable before their last name.
func withoutLabels(words []string, isOperand func(string) bool) []string {
	end := slices.IndexFunc(words, func(word string) bool { return word == "=" || word == ":" || word == "<-" })
	if end < 1 {
		return words
	}
	name := slices.DeleteFunc(slices.Clone(words[:end]), func(word string) bool { return strings.Contains("$,", word) })
	if len(name) > 1 && slices.ContainsFunc(name[:len(name)-1], isOperand) {
		return words
	}
	return withoutLabels(words[end+1:], isOperand)
}

// evaluated returns the table of the tokens as bits, or "" if they are no expression.
func evaluated(tokens, names []string) string {
	table := ""
	for x := range uint32(1) << len(names) {
		e := &evaluator{tokens: tokens, names: names, input: x}
		e.loose = slices.Contains(tokens, "==") || slices.Contains(tokens, "!=")
		digit := "0"
		if e.conditional() {
			digit = "1"
		}
		for e.take(";", ",", ".") {
		}
		if e.invalid || len(e.tokens) > 0 {
			return ""
		}
		table += digit
	}
	return table
}

func pick[T any](rng *rand.Rand, items ...T) T { return items[rng.IntN(len(items))] }

// randomTokens returns a valid expression.
func randomTokens(rng *rand.Rand, names []string, depth int) []string {
	if depth == 0 {
		return []string{pick(rng, names...)}
	}
	part := func() []string { return randomTokens(rng, names, rng.IntN(depth)) }
	switch rng.IntN(8) {
	case 0:
		return slices.Concat([]string{"("}, part(), []string{"?"}, part(), []string{":"}, part(), []string{")"})
	case 1:
		return slices.Concat([]string{"maj", "("}, part(), []string{","}, part(), []string{","}, part(), []string{")"})
	case 2:
		return slices.Concat([]string{"("}, part(), []string{pick(rng, "|", "==", "!=", "and")}, part(), []string{")"})
	}
	return slices.Concat(part(), []string{pick(rng, "⊕", "^", "+", "*", "&", "·")}, part())
}

var intruders = slices.Concat(prose, strings.Fields(`+ - * & ^ | && || ! ~ ' ? : = == != < > <= >= -> => <- ^= += `+
	`/ % // # $ @ \ ** << >> , ; . ( ) [ ] ⊙ ↑ and or xor not if else mod is in 0 1 2`), []string{"\n", "\n", "\n"})

func TestTamperingNeverGivesAnotherFunctionInSilence(t *testing.T) { tamper(t, 8, 3000) }

// tamper puts operators, words and line breaks into so many valid expressions.
func tamper(t *testing.T, seed uint64, tamperings int) {
	rng := rand.New(rand.NewPCG(seed, 13))
	silent, refused := 0, 0
	for range tamperings {
		names := pick(rng, []string{"x0", "x1", "x2"}, []string{"a", "b", "c"}, []string{"key0", "key1", "key2"})
		tokens := randomTokens(rng, names, 1+rng.IntN(3))
		for range rng.IntN(4) {
			// The start is where titles and labels are, so half of all intruders go near it.
			at := rng.IntN(pick(rng, min(len(tokens), 3), len(tokens)) + 1)
			tokens = slices.Insert(tokens, at, pick(rng, pick(rng, intruders...), pick(rng, intruders...), "\n"))
		}

		text := strings.ReplaceAll(strings.Join(tokens, " "), " \n ", "\n")
		reading, err := Read(strings.NewReader(text), Options{N: len(names)})
		if err != nil || len(reading.Warnings) > 0 {
			refused++
			continue
		}
		silent++
		// A line is a title only if the text is no expression with it.
		want := ""
		for titles := 0; want == "" && titles <= strings.Count(text, "\n"); titles++ {
			want = evaluated(content(tokens, names, titles), names)
		}
		if got := values(reading.Func, "0", "1", ""); got != want {
			t.Errorf("%q is silently read as %s, %s; want %q", text, reading.Form, got, want)
		}
	}
	if silent < tamperings/5 || refused < tamperings/5 {
		t.Errorf("%d were read in silence and %d were not, so the test shows little", silent, refused)
	}
}
