package forms

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// A heading is what comes before the function itself: titles, a header row, a label and the name of a call.
type heading struct {
	// titles holds the lines of prose, and titleLine is the number of the last.
	titles    []string
	titleLine int
	// statedN is the n that a title gives, or zero.
	statedN int

	// columns holds the names in the header row.
	columns []string

	// label is the "f(x) =" or "name:" before the function, and labelStart its place.
	label      string
	labelStart scan.Position
	// letters are the variables that the label lists, if they have no indices.
	letters []string

	// ownForm is Support or Univariate if the comments hold the header that Write gives that form.
	ownForm string
}

var errOnlyTitle = errors.New("this is a title, and no function follows it; a comment begins with #")

const (
	// longestTitle is in characters. A longer line is data.
	longestTitle = 300
	mostTitles   = 100
)

// readHeading passes over the heading, and leaves the scanner at the function.
func (in *input) readHeading() error {
	s := in.s
	for range mostTitles {
		s.SkipSpace()
		more, err := in.readHeadingLine()
		if err != nil {
			return err
		}
		if !more {
			break
		}
	}
	s.SkipSpace()

	for _, comment := range s.Comments {
		if form := ownFormOf(comment.Text); form != "" {
			in.ownForm = form
		}
	}
	if s.C == scan.End && in.ownForm != Univariate {
		if in.label != "" {
			return s.Errorf("it is empty after its label: there is no function in it")
		}
		return ErrEmpty
	}

	if scan.IsLetter(s.C) {
		head := s.Rest(lookAhead)
		if in.Form == "" && sageHex().MatchString(head) {
			in.Form = Hex
		}
		// The call's bracket stays, so that the reader can match it with the closing one. In c(a + b), c is a factor.
		name := strings.TrimSuffix(call().FindString(head), "(")
		if isFactor := name == "c" && !strings.Contains(head, ","); !isFactor {
			s.Skip(name)
		}
	}
	return nil
}

// readHeadingLine passes over a title, a header row or a label. It reports whether more of the heading may follow.
func (in *input) readHeadingLine() (more bool, err error) {
	s := in.s
	if s.C == scan.End || isSignString(s) {
		return false, nil
	}
	ahead := s.Fork()
	line := strings.TrimSpace(ahead.TakeLine(longestTitle))
	if line == "" {
		return false, nil
	}
	isShort := ahead.C == '\n' || ahead.C == scan.End
	ahead.SkipSpace()
	isLast := ahead.C == scan.End

	if isShort && !isLast {
		if rule().MatchString(line) {
			s.TakeLine(longestTitle)
			return true, nil
		}
		if columns := in.headerRow(line, ahead); columns != nil {
			in.columns = columns
			s.TakeLine(longestTitle)
			return true, nil
		}
	}

	label := labelOf(line, isLast || !isShort)
	if isShort && isTitle(line, label) {
		if isLast {
			return in.loneTitle(line, label)
		}
		in.addTitle(line)
		s.TakeLine(longestTitle)
		return true, nil
	}
	if afterAssignment := strings.HasSuffix(in.label, "="); label == "" || afterAssignment {
		return false, nil
	}

	in.label = label
	in.labelStart = s.Position
	s.TakeLine(len([]rune(label)))
	return label == line, nil
}

// loneTitle is readHeadingLine for a last line that looks like a title. Its label may yet have a function.
func (in *input) loneTitle(line, label string) (more bool, err error) {
	if isAssignment := label != "" && !isProse(line[len(label):]) && !strings.Contains(label, ","); isAssignment {
		in.label = label
		in.s.TakeLine(len([]rune(label)))
		return false, nil
	}
	if in.Form == ANF {
		return false, nil
	}
	return false, fmt.Errorf("line %d, column %d: %w", in.s.Line, in.s.Column, errOnlyTitle)
}

func (in *input) addTitle(line string) {
	in.titles = append(in.titles, line)
	in.titleLine = in.s.Line
	if match := statedN().FindStringSubmatch(line); match != nil {
		// One of the two groups has matched one or two digits, so this cannot fail.
		in.statedN, _ = strconv.Atoi(match[1] + match[2])
	}
}

// titleWords returns what the form in words must say about the heading.
func (h *heading) titleWords() string {
	switch len(h.titles) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf(", after the title on line %d", h.titleLine)
	}
	return fmt.Sprintf(", after %d lines of titles", len(h.titles))
}

// name returns the label without the marks around it.
func (h *heading) name() string { return strings.Trim(h.label, ` "$&:=<-,;`) }

// mentions reports whether the titles, the label or the name of the last column match the pattern.
func (h *heading) mentions(pattern *regexp.Regexp) bool {
	return (h.label != "" && pattern.MatchString(h.label)) ||
		slices.ContainsFunc(h.titles, pattern.MatchString) || slices.ContainsFunc(h.columns, pattern.MatchString)
}

var (
	// listed matches the list of variables in a label, and captures it.
	listed = lazy.Regexp(`\(([^()]*,[^()]*)\)[^()]*$`)
	// indexedName matches a variable, and captures its stem and its index.
	indexedName = lazy.Regexp(`^([A-Za-z]+)_?[{\[]?(\d\d?)[}\]]?$`)
)

// declare takes the variables from a label such as "f(x1, …, x4) =" or "f(a, b, c) =", where no flag gave them.
func (in *input) declare() error {
	match := listed().FindStringSubmatch(in.label)
	if match == nil {
		return nil
	}
	names := strings.Split(strings.ReplaceAll(match[1], " ", ""), ",")
	isLetter := func(name string) bool { return len(name) == 1 && scan.IsLetter(rune(name[0])) }
	if !slices.ContainsFunc(names, func(name string) bool { return !isLetter(name) }) {
		in.letters = names
		return nil
	}

	stem, first, hasFirst := splitName(names[0])
	lastStem, last, hasLast := splitName(names[len(names)-1])
	if !hasFirst || !hasLast || !strings.EqualFold(stem, lastStem) || min(first, last) > 1 {
		return nil
	}
	if min(first, last) == 1 {
		in.FromOne = true
	}
	if in.N != 0 {
		return nil
	}

	in.N = max(first, last) + 1
	if in.FromOne {
		in.N--
	}
	if in.N > boolfn.MaxN {
		return in.labelStart.Errorf("the left side has %d variables, and the limit is %d", in.N, boolfn.MaxN)
	}
	return nil
}

// splitName returns the stem and the index of a name such as x_3, and whether it is such a name.
func splitName(name string) (stem string, index int, ok bool) {
	match := indexedName().FindStringSubmatch(name)
	if match == nil {
		return "", 0, false
	}
	index, err := strconv.Atoi(match[2])
	return match[1], index, err == nil
}
