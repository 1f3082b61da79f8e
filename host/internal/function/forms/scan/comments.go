package scan

import (
	"errors"
	"strings"

	"polarsearch/host/internal/sys/lazy"
)

// A Comment is the start of one, with its mark.
type Comment struct {
	Position
	Text string
}

const (
	// mostComments is how many a scanner keeps, and longestComment how many bytes of each.
	mostComments   = 100
	longestComment = 400

	// Define begins a macro of C. That is a comment too, but it may be all that a file has.
	// So up to LongestDefine bytes of it are kept.
	Define        = "#define"
	LongestDefine = 1 << 20
)

var (
	// cellError matches what a spreadsheet saves for a formula that has failed.
	cellError = lazy.Regexp(`^#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)`)
	// fence matches the line before and after a block of code in Markdown. The name of its language is not hex.
	fence = lazy.Regexp("^```(c|[a-z]*[g-z][a-z]*)? *([\r\n]|$)")
)

// atLineComment reports whether a comment begins here that runs to the end of the line.
func (s *Scanner) atLineComment() bool {
	const longestMark = 24
	switch s.C {
	case '#':
		return !IsLetter(rune(s.Peek())) || !cellError().MatchString(s.Rest(longestMark))
	case '`':
		return s.Column == 1 && fence().MatchString(s.Rest(longestMark))
	}
	return s.C == '%' || s.atSlashAnd('/')
}

// atSlashAnd reports whether the current character is a slash, with the given one after it.
func (s *Scanner) atSlashAnd(second byte) bool { return s.C == '/' && s.Peek() == second }

// skipLineComment moves to the end of the line, and notes the comment.
func (s *Scanner) skipLineComment() {
	start := s.Position
	isDefine := s.C == '#' && s.Peek() == 'd' && s.Rest(len(Define)-1) == Define
	limit := longestComment
	if isDefine {
		limit = LongestDefine
	}

	var written strings.Builder
	goesOn := false
	for s.C != End && (s.C != '\n' || goesOn) {
		if written.Len() < limit {
			written.WriteRune(s.C)
		}
		goesOn = isDefine && s.C == '\\'
		s.raw()
	}

	comment := Comment{Position: start, Text: written.String()}
	s.note(comment)
	if !s.isFork && s.Arithmetic == nil && start.Column > 1 && looksLikeArithmetic(comment.Text) {
		s.Arithmetic = &comment
	}
}

// skipBlockComment makes one space of the comment that begins at the current character.
func (s *Scanner) skipBlockComment() {
	start := s.Position
	// The opening star is passed too, because it cannot also close the comment.
	s.raw()
	s.raw()

	var written strings.Builder
	for s.C != '*' || s.Peek() != '/' {
		if s.C == End {
			s.Err = errors.Join(s.Err, start.Errorf("this comment is never closed"))
			return
		}
		if written.Len() < longestComment {
			written.WriteRune(s.C)
		}
		s.raw()
	}
	s.raw()
	s.C = ' '
	s.note(Comment{Position: start, Text: "/*" + written.String() + "*/"})
}

func (s *Scanner) note(comment Comment) {
	switch {
	case s.isFork:
		// The scanner from which it was forked will meet the comment itself.
	case len(s.Comments) < mostComments:
		s.Comments = append(s.Comments, comment)
	default:
		s.MoreComments++
	}
}

var (
	// arithmetic matches a comment that would be a remainder or a quotient in C or Python.
	// Its divisor begins with a variable that has an index, with a call, or with an operand that no word follows.
	arithmetic = lazy.Regexp(`^(%|//)([\s(~!¬]|not\b)*(\pL+_?[\[{]?\pN|\pL+[(\[]|` +
		`(\d+|\pL\pL?)\s*($|[-+*·^&|⊕=!?<>;#%/()]|\pL\b|(?i:and|or|xor|if)\b))`)
	// lastParity matches a last % 2, which changes nothing.
	lastParity = lazy.Regexp(`^%\s*2\s*($|[;#]|//)`)
)

func looksLikeArithmetic(comment string) bool {
	return arithmetic().MatchString(comment) && !lastParity().MatchString(comment)
}
