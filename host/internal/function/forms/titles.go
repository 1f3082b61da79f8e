package forms

import (
	"slices"
	"strings"

	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// This file tells titles, labels and header rows from data. Each test errs towards data,
// since a title that is taken for data is refused, but data that is taken for a title is lost.

var (
	// rule matches a line that only lays out a table, in text, Markdown, LaTeX, R or a spreadsheet.
	rule = lazy.Regexp(`^([-+=|: ]*(---|===|[+|][-=]+[+|])[-+=|: ]*|(\\(hline|(top|mid|bottom)rule) *)+|` +
		`\\(begin|end)\{(tabular|array)\}.*|\\begin\{\w+\*?\}|"?sep=.?"?|( *\[,\d+\])+ *|[,; ]+)$`)
	// property matches a figure in a title, such as "NL=2".
	property = lazy.Regexp(`(?i)\b(n|m|nl|ai|deg|degree|wt|weight|nonlinearity|immunity|resiliency|variables|` +
		`size|seed) *[=:] *\d{1,9}\b`)
	statedN = lazy.Regexp(`(?i)\bn *= *(\d\d?)\b|\b(\d\d?)[- ]variable`)
	// dataRun matches what is too much like a table to be passed over in a title.
	dataRun = lazy.Regexp(`[[:xdigit:]]{9}|\b[01]{4,}\b|(\b[01][ ,;]+){3}[01]\b|` +
		`\b0x|\b\d[[:xdigit:]]*[a-f][[:xdigit:]]*$|\b[[:xdigit:]]{8}\b|[,;] *[[:xdigit:]]{2,}$`)
	// word matches a run of letters, and captures it with the characters on either side.
	word = lazy.Regexp(`([\\\d_.]?)(\pL{3,})(\d*)([(\[_]?)`)
	// sentence matches a start of two words, which no expression with operators has.
	sentence = lazy.Regexp(`^\pL{3,}[:,]? +[\pL\d]`)

	// assigned matches "f = ", "T := ", "v <- ", "$f(x_0, x_1) = " and "const int S[16] = ".
	assigned = lazy.Regexp(`^[$\\\pL_]([^=:+*⊕&^|(){}]|\^?\{[^{}=]*\}|\([^()=]*\))*(&? *:?=|<-)`)
	// named matches "name: ". Without the space, a colon after hex digits only sets them apart.
	named = lazy.Regexp(`^(\pL[^:=]*: |\pL[^:=]*:$|[[:xdigit:]]*[g-zG-Z][\w ]*:)`)
	// firstCell matches a name and a comma before hex or bits, and captures the name and those.
	firstCell = lazy.Regexp(`^("?[\pL\d][\pL\d_.'()/ -]*"? *[,;] *)"?(?:0x)?([[:xdigit:]]+)"?[ ,;]*$`)

	// columnName matches one name in a header row.
	columnName = lazy.Regexp(`^\pL[\pL\d_{}\[\]₀-₉.]*(\(\))?$`)
	arguments  = lazy.Regexp(`\([^()]*\)`)
	// numberRow matches a row of a table, whose values are not hex.
	numberRow = lazy.Regexp(`^([-+−\d .,;:|&"'>→\\\[\]()]|[eE][-+]|(?i:true|false)|\\hline)*$`)

	// call matches the name of a call that takes a table.
	call = lazy.Regexp(`^(BooleanFunction|SBox|((np|numpy|torch)\.)?(array|matrix|tensor)|[Vv]ector|Matrix|c)\(`)
	// sageHex matches the start of a string that Sage would take as hex.
	sageHex = lazy.Regexp(`^BooleanFunction\(\s*["']`)
)

// labelOf returns the label with which a line begins, or "". A name before a comma counts only on a line that is alone.
func labelOf(line string, alone bool) string {
	if strings.ContainsAny(line, "=<") {
		if label := assigned().FindString(line); label != "" {
			return label
		}
	}
	if strings.Contains(line, ":") {
		if label := named().FindString(line); label != "" {
			return label
		}
	}
	if !alone || strings.Count(line, ",")+strings.Count(line, ";") > 2 {
		return ""
	}

	match := firstCell().FindStringSubmatch(line)
	if match == nil {
		return ""
	}
	// A name that could be hex is one only beside a table that is much longer.
	const longTable = 16
	name := strings.Trim(match[1], `",; `)
	couldBeHex := strings.Trim(name, "0123456789abcdefABCDEFxX_ ") == "" || truth().MatchString(name)
	isLong := len(match[2]) >= longTable && len(match[2]) > 2*len(name)
	if len(match[2]) == 1 || (couldBeHex && !isLong) {
		return ""
	}
	return match[1]
}

// isTitle reports whether a line is prose, or states a figure, with no function after its label.
func isTitle(line, label string) bool {
	rest := line[len(label):]
	if line == label || strings.ContainsAny(line[:1], "[({") {
		return false
	}
	statesFigure := strings.ContainsAny(line, "=:") && property().MatchString(line)
	isText := isProse(rest) || (statesFigure && !strings.ContainsAny(rest, "+*⊕&^xX["))
	return isText && !dataRun().MatchString(line)
}

// isProse reports whether text has a word that is neither hex nor part of an expression or a list.
func isProse(text string) bool {
	text = strings.Trim(text, ` "`)
	hasOperators := strings.ContainsAny(text, "+*⊕&^|·∧∨")
	if hasOperators && !sentence().MatchString(text) {
		return false
	}
	startsAsTable := len(text) > 1 && scan.IsDigit(rune(text[0])) && strings.ContainsAny(text[1:2], " ,;")
	if startsAsTable || text == "" || strings.ContainsAny(text[:1], "[({$") || call().MatchString(text) {
		return false
	}

	// One stray letter is more likely a slip in hex.
	notHex := 0
	for _, c := range text {
		if scan.IsLetter(c) && lowerCase(c) > 'f' || c > 0x7f {
			notHex++
		}
	}
	if notHex < 2 {
		return false
	}

	for _, match := range word().FindAllStringSubmatch(text, -1) {
		letters := strings.ToLower(match[2])
		attached := match[1] != "" || match[4] != "" || (match[3] != "" && hasOperators)
		hasMeaning := expr.IsWord(letters) || truth().MatchString(match[2]) || strings.Trim(letters, "abcdefx") == ""
		hasVowel := strings.ContainsAny(letters, "aeiou") || letters[0] > 0x7f
		if !attached && !hasMeaning && hasVowel {
			return true
		}
	}
	return false
}

// splitRow returns the cells of a row, with one that is empty if the row begins with a comma or a semicolon.
func splitRow(line string) []string {
	line = strings.NewReplacer(`"`, "", "$", "", `\hline`, "", `\\`, "", "->", " ").Replace(line)
	cells := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(" ,;:|&→", c) })
	if strings.HasPrefix(line, ",") || strings.HasPrefix(line, ";") {
		return slices.Insert(cells, 0, "")
	}
	return cells
}

// headerRow returns the names in a line if it heads the rows of numbers that come next, and otherwise nil.
func (in *input) headerRow(line string, next *scan.Scanner) []string {
	if scan.IsDigit(rune(line[0])) || line[0] == '[' {
		return nil
	}
	columns := splitRow(arguments().ReplaceAllString(line, "()"))
	// A table of pandas names a column that has no name 0.
	isUnnamed := slices.Equal(columns, []string{"", "0"})
	couldBeHex := true
	for i, name := range columns {
		isName := columnName().MatchString(name) && !truth().MatchString(name)
		if !isName && !isUnnamed && (i > 0 || name != "") {
			return nil
		}
		if strings.Trim(name, "0123456789abcdefABCDEF_") != "" {
			couldBeHex = false
		}
	}
	hasLongName := slices.ContainsFunc(columns, func(name string) bool { return len(name) > 1 })
	takenAsHex := in.Form == Hex || in.Form == HexMSB || in.hasExtension(".hex")

	row := strings.TrimSpace(next.TakeLine(longestTitle))
	for rule().MatchString(row) {
		next.SkipSpace()
		row = strings.TrimSpace(next.TakeLine(longestTitle))
	}
	cells := splitRow(row)
	allSingle := !slices.ContainsFunc(cells, func(cell string) bool { return len(cell) > 1 })
	if couldBeHex && (takenAsHex || (hasLongName && (!allSingle || len(columns) < 3))) {
		return nil
	}

	// One name above one value is as likely two functions, and one name above a long row is a title.
	next.SkipSpace()
	isLoneValue := len(cells) == 1 && (next.C == scan.End || len(cells[0]) > 1 && couldBeHex)
	if isLoneValue || in.Form == ANF {
		return nil
	}
	if numberRow().MatchString(row) && len(cells) == len(columns) {
		return columns
	}

	// A fault in the first row must be reported there, and not as one of the header.
	secondRow := strings.TrimSpace(next.TakeLine(longestTitle))
	hasValues := slices.Contains(cells, "0") || slices.Contains(cells, "1")
	isSurelyHeader := len(columns) >= 3 && !couldBeHex && hasValues
	if isSurelyHeader && numberRow().MatchString(secondRow) && len(splitRow(secondRow)) == len(columns) {
		return columns
	}
	return nil
}
