package heading

import (
	"slices"
	"strings"

	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// A Header is the row of names above a table.
type Header struct {
	Text
	// Names has one for each column. The name of a column may be empty, and that of a function ends with "()".
	Names []string
	// Delimiter is the comma, semicolon or tab at which each cell ends, or zero if spaces and bars set them apart.
	Delimiter rune
}

var (
	// columnName matches one name in a header, and longName one that a delimiter lets have spaces and marks.
	columnName = lazy.Regexp(`^\pL[\pL\pN_{}\[\].]*(\(\))?$`)
	longName   = lazy.Regexp(`^(\pL[\pL\pN_{}\[\].:() -]*)?$`)
	arguments  = lazy.Regexp(`\([^()]*\)`)
	// number matches a cell that is one, and is not hex.
	number = lazy.Regexp(`^[\[('"]*([-+−]?\d[\d.,]*([eE][-+]?\d+)?|(?i:true|false))[\])'"]*$`)
)

// decorations are what a row may have around its cells.
var decorations = strings.NewReplacer("$", "", `\hline`, "", `\\`, "", "->", " ")

// splitRow returns the cells of a row, without their quotes.
func splitRow(line string, delimiter rune) []string {
	if delimiter == 0 {
		line = strings.ReplaceAll(decorations.Replace(line), `"`, "")
		return strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(" \t,;:|&→", c) })
	}

	row := []string{""}
	quoted := false
	for _, c := range line {
		switch {
		case c == '"':
			quoted = !quoted
		case c == delimiter && !quoted:
			row = append(row, "")
		default:
			row[len(row)-1] += string(c)
		}
	}
	for i := range row {
		row[i] = strings.TrimSpace(row[i])
	}
	return row
}

// namesOf returns the names in a line, or nil if it has anything else.
func namesOf(line string, delimiter rune) []string {
	names := splitRow(arguments().ReplaceAllString(line, "()"), delimiter)
	// A table of pandas names a column that has no name 0.
	if slices.Equal(names, []string{"", "0"}) {
		return names
	}
	pattern := longName()
	if delimiter == 0 {
		pattern = columnName()
	}
	isOther := func(name string) bool { return !pattern.MatchString(name) || number().MatchString(name) }
	if slices.ContainsFunc(names, isOther) || strings.Join(names, "") == "" {
		return nil
	}
	return names
}

// headerOf returns the header that a line is, if it has only names, and the rows that come next fit them.
func headerOf(line Text, next *scan.Scanner, isHex bool) *Header {
	if scan.IsDigit(rune(line.Text[0])) || line.Text[0] == '[' || (isHex && couldBeHex(splitRow(line.Text, 0))) {
		return nil
	}
	first := takeRow(next)
	second := takeRow(next)
	for _, delimiter := range []rune{';', '\t', ',', 0} {
		if delimiter != 0 && !strings.ContainsRune(line.Text, delimiter) {
			continue
		}
		names := namesOf(line.Text, delimiter)
		if names != nil && heads(names, splitRow(first, delimiter), splitRow(second, delimiter)) {
			return &Header{Text: line, Names: names, Delimiter: delimiter}
		}
	}
	return nil
}

func couldBeHex(names []string) bool {
	return strings.Trim(strings.Join(names, ""), "0123456789abcdefABCDEF_") == ""
}

// takeRow returns the next line that is no rule, or "" if there is none.
func takeRow(s *scan.Scanner) string {
	for {
		s.SkipSpace()
		row := s.TakeLine(longestLine)
		if row == "" || !cells.Rule().MatchString(row) {
			return row
		}
	}
}

// heads reports whether names stand above the two rows, of which the second is empty if there is none.
func heads(names, first, second []string) bool {
	numbers := func(row []string) (count int) {
		for _, cell := range row {
			if number().MatchString(cell) {
				count++
			}
		}
		return count
	}
	isLong := func(cell string) bool { return len(cell) > 1 }

	switch {
	case slices.ContainsFunc(names, expr.IsKeyword) && len(names) == 1:
		return false
	case couldBeHex(names) && slices.ContainsFunc(names, isLong):
		// Such names could be the first line of hex, but for rows of several values.
		return len(names) > 2 && numbers(first) == len(names) && !slices.ContainsFunc(first, isLong)
	case len(names) == 1:
		// One name above one value is as likely two functions.
		return len(first) == 1 && numbers(first) == 1 && len(second) > 0 && (!couldBeHex(names) || !isLong(first[0]))
	case len(first) == len(names) && numbers(first) == len(names):
		return true
	}
	// A row may have a fault, which must be reported there, or a further column with text.
	isRow := numbers(first) > 0 && !slices.Contains(first, "=")
	oneFits := len(first) == len(names) || len(second) == len(names)
	return isRow && oneFits && numbers(second) >= 2
}

// CommentedHeader returns the header that the last comment before a table is, as NumPy writes one, or nil.
func CommentedHeader(s *scan.Scanner) *Header {
	if len(s.Comments) == 0 || s.MoreComments > 0 {
		return nil
	}
	comment := s.Comments[len(s.Comments)-1]
	line := strings.Trim(comment.Text, "#%/* \t")
	names := namesOf(line, 0)
	if len(names) < 2 || len(splitRow(takeRow(s.Fork()), 0)) != len(names) {
		return nil
	}

	// Any comment is a row of names, so all but one of these must be those of variables.
	others := 0
	for _, name := range names {
		if _, _, isIndexed := SplitName(name); !isIndexed && len(name) > 1 {
			others++
		}
	}
	if others > 1 {
		return nil
	}
	return &Header{Text: Text{Position: comment.Position, Text: comment.Text}, Names: names}
}
