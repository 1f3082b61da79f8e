// Package expr reads a function that is written as an expression: an ANF, or a polynomial over GF(2^n).
// One lexer serves the two grammars, which anf.go and univariate.go state.
package expr

import (
	"slices"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// MaxDepth is how deep brackets, negations and exponents may be nested.
const MaxDepth = 100

type kind int

const (
	end kind = iota
	// other is a character that has no place in an expression. The lexer does not pass it.
	other
	name
	number
	plus
	times
	or
	not
	// bar is a line over what follows, and prime the mark after a factor. Both negate.
	bar
	prime
	// caret is a power or C's XOR, and raise is a power alone.
	caret
	raise
	open
	closing
	trace
	// mark is punctuation that only some places take.
	mark
)

// noIndex is the index of a name that has none.
const noIndex = -1

type token struct {
	kind kind
	scan.Position

	// first is the token's first character, or the plain character for which it stands.
	first rune
	// newLine is set if a line break comes before the token.
	newLine bool

	// A name has a stem and an index, as x and 3. inWord is set if it is one of three or more letters in a row.
	stem   string
	index  int
	inWord bool

	// digits are those of a number. They are valid until the next token.
	digits []byte
}

// A lexer cuts the input into tokens, and holds the current one.
type lexer struct {
	in *scan.Scanner
	token

	// lettersLeft counts the letters of the current word that are yet to come as names of their own.
	lettersLeft int
	// quoted is set within quotes, where an apostrophe is the closing one.
	quoted bool
	// raised is set once a raise has been given for the superscript digits that come next.
	raised bool
	// braced is set after the brace of \bar{x}_1, which closes between the stem and the index.
	braced bool
	// hexNumbers is set if 0x begins a number.
	hexNumbers bool
	// smallX and capitalX are set once a name has been written with that letter. Both stand for the stem x.
	smallX, capitalX bool

	depth int
}

var signs = map[rune]kind{
	'+': plus, '⊕': plus, '⨁': plus, '⊻': plus, '-': plus, '−': plus,
	'*': times, '·': times, '⋅': times, '×': times, '∗': times, '&': times, '∧': times,
	'|': or, '∨': or,
	'~': not, '!': not, '¬': not,
	'^': caret,
	'(': open, '[': open, '{': open,
	')': closing, ']': closing, '}': closing,
	',': mark, ';': mark, '.': mark, '_': mark, '/': mark,
}

// words holds the words of programs and the commands of LaTeX that are tokens.
var words = map[string]token{
	"xor": {kind: plus, first: '⊕'}, "oplus": {kind: plus, first: '⊕'},
	"and": {kind: times, first: '∧'}, "wedge": {kind: times, first: '∧'}, "land": {kind: times, first: '∧'},
	"cdot": {kind: times, first: '·'}, "times": {kind: times, first: '×'},
	"or": {kind: or, first: '∨'}, "vee": {kind: or, first: '∨'}, "lor": {kind: or, first: '∨'},
	"not": {kind: not, first: '¬'}, "neg": {kind: not, first: '¬'}, "lnot": {kind: not, first: '¬'},
	"bar": {kind: bar, first: '¬'}, "overline": {kind: bar, first: '¬'},
	"tr": {kind: trace, first: 'T'}, "trace": {kind: trace, first: 'T'},
	"alpha": {kind: name, first: 'α', stem: "α"}, "omega": {kind: name, first: 'ω', stem: "ω"},
}

// IsWord reports whether a word, in lower case, has a meaning in an expression.
func IsWord(word string) bool {
	_, found := words[word]
	return found
}

var (
	// layout matches the commands of LaTeX that only arrange a formula.
	layout = lazy.Regexp(`^\\(\\[ \t\r\n]*&?|[,;:! ()\[\]]|(left|right|[bB]igg?[lr]?|q?quad|nonumber|rm)\b|` +
		`(begin|end)\{\w+\*?\})`)
	// setTrace matches the name of the trace, set upright.
	setTrace = lazy.Regexp(`^(\\(mathrm|operatorname|text|textrm|mathsf)\{|\{\\rm )[Tt]r\}`)
	// barredStem matches what follows the command in \bar{x}_1.
	barredStem = lazy.Regexp(`^\{[A-Za-z]\}_`)
	// calledIndex matches the index in MATLAB's x(1) and Magma's P.1.
	calledIndex = lazy.Regexp(`^(\(\d+\)|\.\d)`)
)

const (
	subscripts   = "₀₁₂₃₄₅₆₇₈₉"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

	// longestWord bounds a word, a number, and the text that a pattern looks at.
	longestWord = 40
)

// advance moves to the next token.
func (l *lexer) advance() error {
	in := l.in
	l.newLine = l.skipLayout()
	l.Position = in.Position
	l.first = in.C

	switch c := in.C; {
	case c == '*' && in.Peek() != '*':
		l.take(times)
	case c == '+':
		l.take(plus)
	case scan.IsLetter(c):
		return l.word()
	case scan.IsDigit(c):
		return l.number()
	case c == scan.End:
		l.kind = end
	case c == '\\' || c == '{':
		return l.command()
	case c == 'α' || c == 'ω':
		l.take(name)
		l.stem = string(c)
		l.index = noIndex
	case strings.ContainsRune(superscripts, c):
		l.superscript()
	case !l.quoted && strings.ContainsRune("'’′\u0304\u0305", c):
		l.take(prime)
	default:
		l.sign()
	}
	return nil
}

// take makes the current character a token of the given kind.
func (l *lexer) take(k kind) {
	l.kind = k
	l.in.Next()
}

// skipLayout passes over spaces and LaTeX's layout, and reports whether there was a line break.
func (l *lexer) skipLayout() (newLine bool) {
	in := l.in
	for {
		switch in.C {
		case '\n':
			newLine = true
			in.Next()
		case ' ', '$':
			in.Next()
		case '\\':
			command := layout().FindString(in.Rest(longestWord))
			if command == "" {
				return newLine
			}
			if strings.HasPrefix(command, `\\`) {
				newLine = true
			}
			in.Skip(command)
		default:
			return newLine
		}
	}
}

// sign reads an operator, a bracket or a mark.
func (l *lexer) sign() {
	k, known := signs[l.first]
	if !known {
		l.kind = other
		return
	}
	l.take(k)

	if doubled := l.in.C == l.first && strings.ContainsRune("&|*", l.first); doubled {
		l.in.Next()
		if l.first == '*' {
			l.kind = raise
		}
	}
}

// superscript gives a raise for raised digits, and their number the next time.
func (l *lexer) superscript() {
	l.raised = !l.raised
	if l.raised {
		l.kind = raise
		return
	}

	l.kind = number
	l.digits = l.digits[:0]
	for len(l.digits) < longestWord {
		digit := slices.Index([]rune(superscripts), l.in.C)
		if digit < 0 {
			return
		}
		l.digits = append(l.digits, byte('0'+digit))
		l.in.Next()
	}
}

func (l *lexer) number() error {
	in := l.in
	l.kind = number
	l.digits = l.digits[:0]

	isHex := l.hexNumbers && in.C == '0' && in.Peek() == 'x'
	if isHex {
		in.Skip("0x")
		l.digits = append(l.digits, "0x"...)
	}
	for scan.IsDigit(in.C) || (isHex && strings.ContainsRune("abcdefABCDEF", in.C)) {
		if len(l.digits) == longestWord {
			return l.Errorf("this number has over %d digits", longestWord)
		}
		l.digits = append(l.digits, byte(in.C))
		in.Next()
	}
	return nil
}

// letters returns the run of letters at the start of text.
func letters(text string) string {
	length := strings.IndexFunc(text, func(c rune) bool { return !scan.IsLetter(c) })
	if length < 0 {
		return text
	}
	return text[:length]
}

// command reads what begins with a backslash or a brace.
func (l *lexer) command() error {
	in := l.in
	rest := in.Rest(longestWord)
	if upright := setTrace().FindString(rest); upright != "" {
		l.kind = trace
		in.Skip(upright)
		return nil
	}

	if escapedBrace := strings.HasPrefix(rest, `\{`) || strings.HasPrefix(rest, `\}`); escapedBrace {
		in.Next()
		l.first = in.C
	}
	if in.C != '\\' {
		l.sign()
		return nil
	}

	word := letters(rest[1:])
	if !l.keyword(word) {
		return l.Errorf(`the command \%s has no meaning here; write the formula out, with no sums or dots`, word)
	}
	in.Skip(`\` + word)
	if l.kind == bar && barredStem().MatchString(in.Rest(len("x}_"))) {
		l.braced = true
		in.Next()
	}
	return nil
}

// keyword makes the word the current token if it is one of words, and reports whether it is.
func (l *lexer) keyword(word string) bool {
	t, found := words[strings.ToLower(word)]
	if found {
		l.kind = t.kind
		l.first = t.first
		l.stem = t.stem
		l.index = noIndex
	}
	return found
}

// word reads a keyword or a name. Letters in a row are one stem if an index follows, as in var3.
// Otherwise each is a name, as in abc. An x always stands alone, so that xx1 is a product.
func (l *lexer) word() error {
	in := l.in
	if in.C == 'x' && l.lettersLeft == 0 && !l.braced {
		if index, ok := in.TakeIndex(); ok {
			l.kind = name
			l.stem = "x"
			l.index = index
			l.inWord = false
			l.smallX = true
			return nil
		}
	}

	isX := in.C == 'x' || in.C == 'X'
	stem := "x"
	if !isX {
		stem = string(in.C)
	}

	switch {
	case l.lettersLeft > 0:
		l.lettersLeft--
	case !scan.IsLetter(rune(in.Peek())):
		l.inWord = false
	default:
		rest := in.Rest(longestWord)
		word := letters(rest)
		if l.keyword(word) {
			in.Skip(word)
			return nil
		}

		indexed := strings.IndexAny(rest, "0123456789_[") == len(word)
		if indexed && !isX {
			stem = word
			l.inWord = false
			in.Skip(word[1:])
		} else {
			l.lettersLeft = len(word) - 1
			l.inWord = len(word) > 2
		}
	}

	if isX {
		l.smallX = l.smallX || in.C == 'x'
		l.capitalX = l.capitalX || in.C == 'X'
	}
	l.take(name)
	l.stem = stem
	if l.braced {
		l.braced = false
		in.Next()
	}
	return l.subscript()
}

// subscript reads the index of a name, if it has one.
func (l *lexer) subscript() error {
	in := l.in
	if scan.IsDigit(in.C) {
		l.index = l.decimal('0')
		return nil
	}
	if strings.ContainsRune(subscripts, in.C) {
		l.index = l.decimal('₀')
		return nil
	}

	l.index = noIndex
	underscore := in.C == '_'
	if underscore {
		in.Next()
	}
	called := (in.C == '(' || in.C == '.') && calledIndex().MatchString(in.Rest(longestWord))
	if hasIndex := underscore || called || in.C == '{' || in.C == '['; !hasIndex {
		return nil
	}

	closer := scan.ClosingOf(in.C)
	if closer != 0 || called {
		in.Next()
	}
	hasDigits := scan.IsDigit(in.C)
	l.index = l.decimal('0')
	if unclosed := closer != 0 && in.C != closer; unclosed || !hasDigits {
		return in.Stray("a variable is written x3, x_3, x_{3} or x[3]")
	}
	if closer != 0 {
		in.Next()
	}
	return nil
}

// decimal reads a number in the ten digits that begin with zero.
func (l *lexer) decimal(zero rune) (value int) {
	// Any larger index is as far out of range, and stopping here keeps it from overflowing.
	const largest = 1_000_000
	for l.in.C >= zero && l.in.C <= zero+9 {
		value = min(10*value+int(l.in.C-zero), largest)
		l.in.Next()
	}
	return value
}
