package forms

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"polarsearch/host/internal/text"
)

// end is the character after the last.
const end = -1

// A position is a line and a column, from 1.
type position struct{ line, column int }

func (p position) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d, column %d: %s", p.line, p.column, fmt.Sprintf(format, args...))
}

// A scanner reads characters, with each comment and each kind of space as a plain space.
// Each kind of line break is one '\n'.
type scanner struct {
	in *bufio.Reader

	// c is the current character, which has been taken from in, and position is its place.
	c rune
	position

	// size counts the bytes that have been read.
	size int64

	// afterCR is set if c is a line break that was written as a carriage return.
	afterCR bool

	// err is why the input ended early. The readers see only its end, so Read looks here first.
	err error
}

func newScanner(r io.Reader, bufferSize, firstLine int) *scanner {
	// Beginning on a line break puts the first character at line 1, column 1.
	s := &scanner{in: bufio.NewReaderSize(r, bufferSize), c: '\n', position: position{line: firstLine - 1}}
	s.next()
	return s
}

// raw moves to the next character, with no regard for comments and spaces.
func (s *scanner) raw() {
	s.column++
	if s.c == '\n' {
		s.line++
		s.column = 1
	}

	c, size, err := s.in.ReadRune()
	if c == '\n' && s.afterCR {
		// This is the second half of a Windows line break.
		c, size, err = s.in.ReadRune()
	}
	s.size += int64(size)
	if s.size > MaxBytes {
		err = text.TooLarge(MaxBytes)
	}

	s.afterCR = c == '\r'
	switch {
	case err != nil:
		s.c = end
		if !errors.Is(err, io.EOF) {
			s.err = err
		}
	case s.afterCR:
		s.c = '\n'
	default:
		s.c = c
	}
}

// ahead returns up to n bytes from after the current character.
func (s *scanner) ahead(n int) string {
	data, _ := s.in.Peek(n)
	return string(data)
}

// next moves to the next character that counts.
func (s *scanner) next() {
	s.raw()

	// Nearly all of a large input is digits and letters, which need no closer look.
	if plain := s.c >= '0' && s.c < utf8.RuneSelf && s.c != '\\'; plain {
		return
	}

	switch {
	case s.c == '#' || s.c == '%' || s.atSlashAnd("/"):
		for s.c != '\n' && s.c != end {
			s.raw()
		}
	case s.atSlashAnd("*"):
		s.skipBlockComment()
	case s.c == '\\' && strings.ContainsAny(s.ahead(1), "\r\n"):
		// Magma wraps a long line with a backslash, even within a word. So this is not a space.
		s.raw()
		s.next()
	case s.c != '\n' && isBlank(s.c):
		s.c = ' '
	}
}

// atSlashAnd reports whether the current character is a slash, with the given one after it.
func (s *scanner) atSlashAnd(second string) bool { return s.c == '/' && s.ahead(1) == second }

// isBlank reports whether c is a space, or one of the invisible marks that editors leave.
func isBlank(c rune) bool {
	const (
		byteOrderMark  = '\ufeff'
		zeroWidthSpace = '\u200b'
		dosEndOfFile   = '\x1a'
	)
	return unicode.IsSpace(c) || c == byteOrderMark || c == zeroWidthSpace || c == dosEndOfFile
}

// skipBlockComment makes one space of the comment that begins at the current character.
func (s *scanner) skipBlockComment() {
	start := s.position
	// The opening star is passed too, because it cannot also close the comment.
	s.raw()
	s.raw()

	for s.c != '*' || s.ahead(1) != "/" {
		if s.c == end {
			s.err = errors.Join(s.err, start.errorf("this comment is never closed"))
			return
		}
		s.raw()
	}
	s.raw()
	s.c = ' '
}

// skipSpace passes over spaces and line breaks, and reports whether there was a line break.
func (s *scanner) skipSpace() (newLine bool) {
	for s.c == ' ' || s.c == '\n' {
		if s.c == '\n' {
			newLine = true
		}
		s.next()
	}
	return newLine
}

// rest returns the current character and up to n bytes after it.
func (s *scanner) rest(n int) string {
	if s.c == end {
		return ""
	}
	return string(s.c) + s.ahead(n)
}

// skip passes over the given text, which must be next.
func (s *scanner) skip(prefix string) {
	if prefix == "" {
		return
	}
	characters := utf8.RuneCountInString(strings.ReplaceAll(prefix, "\r\n", "\n"))
	for range characters - 1 {
		s.raw()
	}
	s.next()
}

// stray returns the error for a current character that does not belong, with what was expected instead.
func (s *scanner) stray(expected string) error {
	switch s.c {
	case end:
		return s.errorf("the input ends early; %s", expected)
	case utf8.RuneError:
		return s.errorf("this is not text in UTF-8 or UTF-16")
	}
	return s.errorf("stray character %q; %s", s.c, expected)
}

// isQuote reports whether c is a quotation mark, straight or as a word processor sets it.
func isQuote(c rune) bool { return strings.ContainsRune(`"'“”‘’`+"`", c) }

// closingOf returns the bracket that closes c, or 0 if c is no opening bracket.
func closingOf(c rune) rune {
	switch c {
	case '(':
		return ')'
	case '[':
		return ']'
	case '{':
		return '}'
	}
	return 0
}
