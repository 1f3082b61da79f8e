// Package heading reads what comes before a function: titles, a header row, a label and the name of a call.
//
// Each of these has a grammar, and none is text that a form could take for content. Where in doubt, a line is
// content: a title that is taken for content is refused, but content that is taken for a title is lost.
package heading

import (
	"errors"
	"strings"
	"unicode/utf8"

	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// A Text is a part of the heading as it was written, and its place.
type Text struct {
	scan.Position
	Text string
}

// A Heading is all that stood before the function.
type Heading struct {
	// Titles holds the lines of prose, and the labels that another one follows.
	Titles []Text
	// Header is the row of names above a table, or nil.
	Header *Header
	// Label is the "f(x) =" or "name:" before the function. Its text is empty if there is none.
	Label Text
	// IsSageHex is set if the function is a string that Sage would take as hex.
	IsSageHex bool

	known Known
}

// Known is what the flags and the file's name say of the function.
type Known struct {
	// IsExpression makes a last line of words an expression, and IsHex makes a line of the letters a to f hex.
	IsExpression, IsHex bool
	// IsOneOfMany is set if other lines have functions of their own, so that a macro of a size is none.
	IsOneOfMany bool
}

// ErrOnlyTitle is the error of a text that ends with a title.
var ErrOnlyTitle = errors.New("this is a title, and no function follows it; a comment begins with #")

const (
	// longestLine is in characters. A longer line is content.
	longestLine = 300
	mostLines   = 100
)

var (
	// call matches the name of a call that takes a function, and its bracket.
	call = lazy.Regexp(`^(BooleanFunction|SBox|((np|numpy|torch)\.)?(array|matrix|tensor)|[Vv]ector|Matrix|` +
		`UINT\d+_C)\(`)
	// cast matches one of C's to a type of integers.
	cast = lazy.Regexp(`^\((u?int\d+_t|u(8|16|32|64)|unsigned( (char|short|int|long|long long))?)\)`)
	// sageHex matches the start of a string that Sage would take as hex.
	sageHex = lazy.Regexp(`^BooleanFunction\(\s*["']`)
)

// Read passes over the heading. It returns the scanner of the function, which is s unless that stood in a macro.
func Read(s *scan.Scanner, known Known) (*Heading, *scan.Scanner, error) {
	h := &Heading{known: known}
	s.SkipSpace()
	for range mostLines {
		more, err := h.readLine(s)
		if err != nil {
			return nil, nil, err
		}
		s.SkipSpace()
		if !more {
			break
		}
	}

	if s.C == scan.End && h.Label.Text == "" {
		var err error
		s, err = h.readMacro(s)
		if err != nil {
			return nil, nil, err
		}
	}
	h.skipCall(s)
	return h, s, nil
}

// readLine passes over a rule, a header, a title or a label. It reports whether more of the heading may follow.
func (h *Heading) readLine(s *scan.Scanner) (more bool, err error) {
	next := s.Fork()
	written := strings.TrimSpace(next.TakeLine(longestLine))
	line := Text{Position: s.Position, Text: strings.ReplaceAll(written, "\t", " ")}
	if line.Text == "" {
		return false, nil
	}
	isWhole := next.AtLineEnd()
	next.SkipSpace()
	isLast := next.C == scan.End
	label := labelOf(line.Text, isLast || !isWhole)

	switch {
	case !isWhole:
	case isLast:
		// A figure alone is no title here: with nothing after it, "m = 78" is a label and its function.
		if isOnlyProse(line.Text, label) && !h.known.IsExpression && !expr.IsBoolean(afterLabel(s, label)) {
			return false, s.Errorf("%w", ErrOnlyTitle)
		}
	case cells.Rule().MatchString(line.Text) && !isSigns(line.Text, next.C):
		s.TakeLine(longestLine)
		return true, nil
	case h.Header != nil:
		return false, nil
	default:
		header := headerOf(Text{Position: s.Position, Text: written}, next, h.known.IsHex)
		if h.readTitle(s, line, label, header) {
			return true, nil
		}
	}

	if afterAssignment := strings.HasSuffix(h.Label.Text, "="); label == "" || afterAssignment || h.Header != nil {
		return false, nil
	}
	h.setLabel(Text{Position: line.Position, Text: label})
	s.TakeLine(utf8.RuneCountInString(label))
	return label == line.Text || strings.HasSuffix(label, ":"), nil
}

// readTitle passes over a line that is a title, or the given header unless that is nil. It reports whether it did.
func (h *Heading) readTitle(s *scan.Scanner, line Text, label string, header *Header) bool {
	if header == nil && !isTitle(line.Text, label) {
		return false
	}

	// An expression may have any words for its variables, so the parser of those has the last say.
	alone := scan.NewLine([]byte(line.Text[len(label):]), line.Line)
	switch {
	case expr.IsBoolean(afterLabel(s, label)):
		return false
	case header != nil:
		h.Header = header
	case expr.IsBoolean(alone):
		return false
	default:
		h.Titles = append(h.Titles, line)
	}
	s.TakeLine(longestLine)
	return true
}

// afterLabel returns a fork of what follows the label that comes next.
func afterLabel(s *scan.Scanner, label string) *scan.Scanner {
	fork := s.Fork()
	fork.TakeLine(utf8.RuneCountInString(label))
	return fork
}

// isSigns reports whether a line that could be a rule is the start of a string of signs, given what comes next.
func isSigns(line string, next rune) bool {
	return strings.Trim(line, "+- ") == "" && (next == '+' || next == '-')
}

func (h *Heading) setLabel(label Text) {
	if h.Label.Text != "" {
		h.Titles = append(h.Titles, h.Label)
	}
	h.Label = label
}

// skipCall passes over the name of a call or a cast. A call's bracket stays, so that the parser can match it.
func (h *Heading) skipCall(s *scan.Scanner) {
	const longestCall = 40
	if !scan.IsLetter(s.C) && s.C != '(' {
		return
	}
	head := s.Rest(longestCall)
	h.IsSageHex = sageHex().MatchString(head)
	s.Skip(strings.TrimSuffix(call().FindString(head), "(") + cast().FindString(head))
}
