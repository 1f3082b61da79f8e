package heading

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/sys/lazy"
)

// binaryOperators are those that always have something after them.
const binaryOperators = "+⊕&^|·∧∨"

var (
	// figure matches one such as "NL=2", or a date or a time after its name.
	figure = lazy.Regexp(`(?i)\b(n|m|nl|ai|deg|degree|wt|weight|nonlinearity|immunity|resiliency|variables|` +
		`size|seed) *[=:] *\d{1,9}\b|: +\d+[-/.]\d+[-/.]\d+`)
	statedN = lazy.Regexp(`(?i)\bn *= *(\d\d?)\b|\b(\d\d?)[- ]variable`)
	// tableRun matches what is too much like a table to stand in a title: long hex, bits, or a last group of hex.
	tableRun = lazy.Regexp(`[[:xdigit:]]{9}|\b[01]{4,}\b|(\b[01][\s,;]+){3}[01]\b|\b0[\s,;]+1[\s,;]+2[\s,;]+3\b|` +
		`\b0x|\b\d[[:xdigit:]]*[a-f][[:xdigit:]]*$|\b[[:xdigit:]]{8}\b|[,;] *[[:xdigit:]]{2,}$`)
	// listRun matches four short numbers in a row, which could be the start of a list.
	listRun = lazy.Regexp(`(\b(\d+|[[:xdigit:]]{1,2})[\s,;]+){3}(\d+|[[:xdigit:]]{1,2})\b`)
	// assignsNumber matches the end of an assignment whose left side is no label.
	assignsNumber = lazy.Regexp(`= *[[:xdigit:]][[:xdigit:] ,;]*$`)
	// word matches a name with all that is attached to it.
	word = lazy.Regexp(`[\\\pL\pN_][\pL\pN_.]*[(\[]?`)
)

// isTitle reports whether a line is a title. After its label, if it has one, that takes all of these:
//
//   - it has a plain word, or it states a figure;
//   - it has nothing like a table, does not begin as one, and does not end as an assignment of one;
//   - if it has an operator, it begins with a word and does not end with a space and an operator.
func isTitle(line, label string) bool {
	rest := strings.Trim(line[len(label):], " \t\"")
	if rest == "" || beginsAsContent(line) {
		return false
	}
	isProse := hasPlainWord(rest) && !beginsAsContent(rest)
	if !isProse && !statesOnlyFigure(line, label) {
		return false
	}
	if label == "" && assignsNumber().MatchString(figure().ReplaceAllString(line, "")) {
		return false
	}

	if strings.ContainsAny(rest, binaryOperators+"*") {
		goesOn := strings.HasSuffix(strings.TrimRight(rest, binaryOperators), " ")
		if first := word().FindString(rest); !strings.HasPrefix(rest, first) || !isWord(first) || goesOn {
			return false
		}
	}
	return !tableRun().MatchString(line)
}

// isOnlyProse reports whether a line is a title with no sign of an expression, whose parser would have more to say.
func isOnlyProse(line, label string) bool {
	rest := line[len(label):]
	if !hasPlainWord(rest) || strings.ContainsAny(rest, binaryOperators+"*?") {
		return false
	}
	isX := func(name string) bool {
		stem, _, _ := SplitName(name)
		return stem == "x"
	}
	return !slices.ContainsFunc(word().FindAllString(rest, -1), isX) && isTitle(line, label)
}

// beginsAsContent reports whether text begins as a list, a call, a formula, a PLA or a row of numbers does.
func beginsAsContent(text string) bool {
	switch first := text[0]; {
	case first >= '0' && first <= '9':
		return len(text) > 1 && strings.ContainsAny(text[1:2], " \t,;")
	case first == '.':
		return !strings.HasPrefix(text, "..")
	}
	return strings.ContainsAny(text[:1], "[({$<") || call().MatchString(text)
}

// statesOnlyFigure reports whether a line states a figure, and has no sign of an expression or a list.
func statesOnlyFigure(line, label string) bool {
	rest := strings.Trim(line[len(label):], " ,;")
	isList := strings.ContainsAny(rest, " ,;") && strings.Trim(rest, "0123456789 ,;") == ""
	if isList || !strings.ContainsAny(line, "=:") || strings.ContainsAny(rest, binaryOperators+"*xX[") {
		return false
	}
	return figure().MatchString(line)
}

// isWord reports whether text is three or more letters, with no meaning in an expression.
func isWord(text string) bool {
	isOther := func(c rune) bool { return !unicode.IsLetter(c) }
	return utf8.RuneCountInString(text) >= 3 && !strings.ContainsFunc(text, isOther) && !expr.IsKeyword(text)
}

func hasPlainWord(text string) bool {
	// This spares the pattern for nearly every line of a table or an ANF.
	isOtherLetter := func(c rune) bool { return unicode.IsLetter(c) && !cells.HexDigits.Has(c) && c != 'x' }
	return strings.ContainsFunc(text, isOtherLetter) && slices.ContainsFunc(word().FindAllString(text, -1), isPlainWord)
}

// isPlainWord reports whether text is a word that is not hex either. A number or a full stop may follow it.
// One stray letter is more likely a slip in hex, so it needs two.
func isPlainWord(text string) bool {
	letters, _, _ := strings.Cut(text, ".")
	letters = strings.TrimRight(letters, "0123456789")
	notHex := 0
	for _, c := range letters {
		if !cells.HexDigits.Has(c) {
			notHex++
		}
	}
	return notHex >= 2 && isWord(letters) && !strings.HasSuffix(text, "(")
}

// StatedN returns the number of variables that the last title to give one gives, or zero.
func (h *Heading) StatedN() (n int) {
	for _, title := range h.Titles {
		if match := statedN().FindStringSubmatch(title.Text); match != nil {
			// One of the two groups has matched one or two digits, so this cannot fail.
			n, _ = strconv.Atoi(match[1] + match[2])
		}
	}
	return n
}

// Says returns the text of the titles, the header and the label, each on a line.
func (h *Heading) Says() string {
	said := h.Label.Text
	for _, title := range h.Titles {
		said += "\n" + title.Text
	}
	if h.Header != nil {
		said += "\n" + h.Header.Text.Text
	}
	return said
}
