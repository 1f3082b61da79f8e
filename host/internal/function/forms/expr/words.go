package expr

import (
	"strconv"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// This file is the part of the lexer that reads letters: keywords, the names of calls, and variables.

// A meaning is the kind of a keyword's token, and the plain character for which it stands.
type meaning struct {
	kind  kind
	first rune
}

// keywords holds the words of programs and the commands of LaTeX that are tokens.
var keywords = map[string]meaning{
	"xor": {plus, '⊕'}, "oplus": {plus, '⊕'},
	"and": {times, '∧'}, "wedge": {times, '∧'}, "land": {times, '∧'}, "cdot": {times, '·'}, "times": {times, '×'},
	"or": {or, '∨'}, "vee": {or, '∨'}, "lor": {or, '∨'},
	"not": {not, '¬'}, "neg": {not, '¬'}, "lnot": {not, '¬'}, "bar": {bar, '¬'}, "overline": {bar, '¬'},
	"neq": {equality, '≠'}, "if": {mark, 'i'}, "else": {mark, 'e'}, "mod": {mark, 'm'},
	"nand": {call, 'n'}, "nor": {call, 'n'}, "xnor": {call, 'x'},
	"true": {number, '1'}, "false": {number, '0'},
	"tr": {trace, 'T'}, "trace": {trace, 'T'},
	"alpha": {name, 'α'}, "omega": {name, 'ω'},
}

// IsKeyword reports whether a word, in any case, is an operator, a constant or a letter of an expression.
func IsKeyword(word string) bool {
	meant, found := keywords[strings.ToLower(word)]
	return found && meant.kind != call
}

var (
	// upright matches a word that LaTeX sets upright, and captures it.
	upright = lazy.Regexp(`^(?:\\(?:mathrm|operatorname|text|textrm|mathsf)\{|\{\\rm )([A-Za-z]+)\}`)
	// barredStem matches what follows the command in \bar{x}_1.
	barredStem = lazy.Regexp(`^\{[A-Za-z]\}_`)
	// calledIndex matches the index in MATLAB's x(1) and Magma's P.1.
	calledIndex = lazy.Regexp(`^(\(\d+\)|\.\d)`)
	// afterCallName matches what follows the name of a call. It captures the subscripts, each of their numbers,
	// and the comma after a first argument that has no round brackets.
	afterCallName = lazy.Regexp(`^((?:_?(\d\d?)|_\{(\d\d?)(?:, *(\d\d?))?\})?) *(?:\\left)?(?:\([^(),]*(,?)|\[)`)
)

// leadingLetters returns the run of letters at the start of text.
func leadingLetters(text string) string {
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
	if match := upright().FindStringSubmatch(rest); match != nil && l.wholeWord(match[1], match[0]) {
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

	word := leadingLetters(rest[1:])
	if !l.wholeWord(word, `\`+word) {
		in.Skip(`\` + word)
		return l.Errorf(`the command \%s has no meaning here; write the formula out, with no sums or dots`, word)
	}
	if l.kind == bar && barredStem().MatchString(in.Rest(len("x}_"))) {
		l.braced = true
		in.Next()
	}
	return nil
}

// wholeWord reads a keyword or the name of a call, which comes next and is written as given.
// It reports whether the word is either.
func (l *lexer) wholeWord(word, written string) bool {
	lower := strings.ToLower(word)
	meant, isKeyword := keywords[lower]
	if !isKeyword {
		return l.callName(lower, written)
	}

	l.in.Skip(written)
	l.word = written
	l.kind = l.loosened(meant.kind)
	l.first = meant.first
	l.stem = lower
	l.index = noIndex
	l.size = noIndex
	switch meant.kind {
	case name:
		l.greekLetter(string(meant.first))
	case number:
		l.digits = append(l.digits[:0], byte(meant.first))
	}
	return true
}

func (l *lexer) greekLetter(letter string) {
	l.kind = name
	l.stem = letter
	l.index = noIndex
	l.clock = 0
	l.run = ""
	l.greek = true
}

// callName reads the name of a call with its subscripts, and reports whether there was one.
func (l *lexer) callName(lower, written string) bool {
	const longestStart = 200
	function, known := functions[lower]
	if !known {
		return false
	}
	match := afterCallName().FindStringSubmatch(l.in.Rest(longestStart)[len(written):])
	if match == nil || (function.likeProduct && match[5] == "") {
		return false
	}

	l.in.Skip(written + match[1])
	l.kind = call
	l.word = written + match[1]
	l.stem = lower
	l.index = indexOf(match[2] + match[3])
	l.size = indexOf(match[4])
	return true
}

// indexOf returns the number that the digits give, or noIndex if there are none.
func indexOf(digits string) int {
	index, err := strconv.Atoi(digits)
	if err != nil {
		return noIndex
	}
	return index
}

// letters reads a keyword, a call or a name. Letters in a row are one stem if an index follows, as in var3.
// Otherwise each is a name, as in abc. An x always stands alone, so that xx1 is a product.
func (l *lexer) letters() error {
	in := l.in
	l.clock = 0
	if in.C == 'x' && l.lettersLeft == 0 && !l.braced {
		if index, ok := in.TakeIndex(); ok {
			l.becomeX(index)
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
		l.run = ""
		if in.C == 'T' && l.callName("t", "T") {
			return nil
		}
	default:
		rest := in.Rest(longestWord)
		word := leadingLetters(rest)
		if len(word) > longestWord {
			return l.Errorf("this word has over %d letters", longestWord)
		}
		if l.wholeWord(word, word) {
			return nil
		}

		indexed := strings.IndexAny(rest, "0123456789_[") == len(word)
		if indexed && !isX {
			stem = word
			l.run = ""
			in.Skip(word[1:])
		} else {
			l.lettersLeft = len(word) - 1
			l.run = word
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

// becomeX makes the current token an x with the given index.
func (l *lexer) becomeX(index int) {
	l.kind = name
	l.first = 'x'
	l.stem = "x"
	l.index = index
	l.clock = 0
	l.run = ""
	l.smallX = true
}

// subscript reads the index of a name, if it has one.
func (l *lexer) subscript() error {
	in := l.in
	if scan.IsDigit(in.C) {
		return l.decimalIndex('0')
	}
	if in.C >= '₀' && in.C <= '₉' {
		return l.decimalIndex('₀')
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
	if closer == 0 {
		return l.clockOrNumber()
	}
	return l.bracketedIndex(closer)
}

const namesAre = "a variable is written x3, x_3, x_{3}, x[3] or s_{t+3}"

// clockOrNumber reads an index that is a number, or one of the letters by which a register's time is given.
func (l *lexer) clockOrNumber() error {
	in := l.in
	if scan.IsDigit(in.C) {
		return l.decimalIndex('0')
	}
	if !strings.ContainsRune("tijkn", in.C) {
		return in.Stray(namesAre)
	}
	l.clock = in.C
	l.index = 0
	in.Next()
	return nil
}

// bracketedIndex reads an index such as 3 or t + 3, and the bracket that closes it.
func (l *lexer) bracketedIndex(closer rune) error {
	in := l.in
	in.SkipBlanks()
	if err := l.clockOrNumber(); err != nil {
		return err
	}
	in.SkipBlanks()

	if sign := in.C; l.clock != 0 && strings.ContainsRune("+-−", sign) {
		in.Next()
		in.SkipBlanks()
		if !scan.IsDigit(in.C) {
			return in.Stray(namesAre)
		}
		if err := l.decimalIndex('0'); err != nil {
			return err
		}
		if sign != '+' {
			l.index = -l.index
		}
		in.SkipBlanks()
	}

	if in.C != closer {
		return in.Stray(namesAre)
	}
	in.Next()
	return nil
}

// decimalIndex reads an index in the ten digits that begin with zero.
func (l *lexer) decimalIndex(zero rune) error {
	const largest = 1_000_000
	l.index = 0
	for ; l.in.C >= zero && l.in.C <= zero+9; l.in.Next() {
		l.index = 10*l.index + int(l.in.C-zero)
		if l.index > largest {
			return l.Errorf("this index is above %d, which is the limit", largest)
		}
	}
	return nil
}
