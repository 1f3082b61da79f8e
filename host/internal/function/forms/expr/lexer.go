// Package expr reads a function that is written as an expression: a Boolean one, or a polynomial over fields.
// One lexer serves the two grammars, which boolean.go and polynomial.go state.
package expr

import (
	"math"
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
	// call is the name of a function such as Maj, with its subscripts.
	call
	// equality is == or !=.
	equality
	// These three are &&, || and their words, where those bind as loosely as in C and Python.
	looseAnd
	looseOr
	looseNot
	// mark is punctuation, or a word, that only some places take.
	mark
)

// noIndex is the index of a name that has none.
const noIndex = math.MinInt

type token struct {
	kind kind
	scan.Position

	// first is the token's first character, or the plain character for which it stands.
	first rune
	// word is how an operator, a call or a mark is written, if that takes several characters.
	word string
	// spaced is set if a space comes before the token, newLine if a line break does, and dollar if a dollar sign.
	spaced, newLine, dollar bool

	// A name has a stem and an index, as x and 3. In s_{t+2} the index is 2, and counts from the clock t.
	// A call may have an index too, and a size after that.
	stem        string
	index, size int
	clock       rune
	// run is the row of two or more letters in which a name stands, if it is one of them.
	run string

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
	// loose is set if &&, || and their words are to be looseAnd, looseOr and looseNot.
	loose bool
	// several is set if a line break between two factors ends an expression, since another may follow.
	several bool
	// smallX and capitalX are set once a name has been written with that letter. Both stand for the stem x.
	smallX, capitalX bool

	// greek is set once there was a Greek letter.
	greek bool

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
	',': mark, ';': mark, '.': mark, '_': mark, '/': mark, '?': mark, ':': mark,
	'≠': equality,
}

var (
	// layout matches the commands of LaTeX that only arrange a formula.
	layout = lazy.Regexp(`^\\(\\[ \t\r\n]*&?|[,;:! ()\[\]]|(left|right|[bB]igg?[lr]?|q?quad|nonumber|rm)\b|` +
		`(begin|end)\{\w+\*?\})`)
	// beforeFactor matches a full stop before a factor, and captures the spaces between them.
	beforeFactor = lazy.Regexp(`^\.( *)([\pL\d(~!¬]|\\(bar|overline|neg|left))`)
)

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

	// longestWord bounds a word, a number, and the text that a pattern looks at.
	longestWord = 40
)

// advance moves to the next token.
func (l *lexer) advance() error {
	in := l.in
	l.skipLayout()
	l.word = ""
	l.Position = in.Position
	l.first = in.C

	switch c := in.C; {
	case c == '*' && in.Peek() != '*':
		l.take(times)
	case c == '+':
		l.take(plus)
	case scan.IsLetter(c):
		return l.letters()
	case scan.IsDigit(c):
		return l.number()
	case c == scan.End:
		l.kind = end
	case c == '\\' || c == '{':
		return l.command()
	case c == 'α' || c == 'ω':
		l.greekLetter(string(c))
		in.Next()
	case (c == '=' || c == '!') && in.Peek() == '=':
		l.word = string(c) + "="
		in.Next()
		l.take(equality)
	case c == '.' && l.atProductStop():
		l.take(times)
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

// skipLayout passes over spaces and LaTeX's layout, and notes what they were.
func (l *lexer) skipLayout() {
	in := l.in
	l.spaced = false
	l.newLine = false
	l.dollar = false
	for {
		switch in.C {
		case ' ':
			in.Next()
		case '\n':
			l.newLine = true
			in.Next()
		case '$':
			l.dollar = true
			in.Next()
		case '\\':
			command := layout().FindString(in.Rest(longestWord))
			if command == "" {
				return
			}
			l.newLine = l.newLine || strings.HasPrefix(command, `\\`)
			in.Skip(command)
		default:
			return
		}
		l.spaced = true
	}
}

// atProductStop reports whether the full stop that comes next stands for a product, as in x0.x1 or x0 . x1.
// With a space after it alone it ends a sentence, and between digits it is a decimal point.
func (l *lexer) atProductStop() bool {
	match := beforeFactor().FindStringSubmatch(l.in.Rest(longestWord))
	if match == nil || (l.kind == number && scan.IsDigit(rune(match[2][0]))) {
		return false
	}
	return match[1] == "" || l.spaced
}

// sign reads an operator, a bracket or a mark.
func (l *lexer) sign() {
	k, known := signs[l.first]
	if !known {
		l.kind = other
		return
	}
	l.take(k)
	if l.in.C != l.first {
		return
	}

	switch l.first {
	case '*':
		l.word = "**"
		l.take(raise)
	case '&':
		l.word = "&&"
		l.take(l.loosened(times))
	case '|':
		l.word = "||"
		l.take(l.loosened(or))
	}
}

// isLogical reports whether the token is an operator on truth values that C or Python binds loosely.
func (t *token) isLogical() bool {
	switch t.word {
	case "&&", "||", "and", "or", "not":
		return true
	}
	return false
}

// loosened returns the kind of the current token, which has the given one in the usual order of operators.
func (l *lexer) loosened(k kind) kind {
	if !l.loose || !l.isLogical() {
		return k
	}
	switch k {
	case times:
		return looseAnd
	case or:
		return looseOr
	}
	return looseNot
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
