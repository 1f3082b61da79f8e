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
type scanner struct {
	in       *bufio.Reader
	c        rune // the current character
	position      // of c
	size     int64
	err      error
	afterCR  bool
}

func newScanner(r io.Reader) *scanner {
	s := &scanner{in: bufio.NewReaderSize(r, 1<<16), c: '\n'}
	s.next()
	return s
}

func (s *scanner) raw() {
	if s.column++; s.c == '\n' {
		s.line, s.column = s.line+1, 1
	}
	c, size, err := s.in.ReadRune()
	if c == '\n' && s.afterCR {
		c, size, err = s.in.ReadRune()
	}
	if s.size += int64(size); s.size > MaxBytes {
		err = text.TooLarge(MaxBytes)
	}
	if s.c, s.afterCR = c, c == '\r'; s.afterCR {
		s.c = '\n'
	}
	if err != nil {
		if s.c = end; !errors.Is(err, io.EOF) {
			s.err = err
		}
	}
}

// ahead returns up to n bytes from after the current character.
func (s *scanner) ahead(n int) string {
	data, _ := s.in.Peek(n)
	return string(data)
}

func (s *scanner) next() {
	if s.raw(); s.c >= '0' && s.c < utf8.RuneSelf && s.c != '\\' {
		return
	}
	switch {
	case s.c == '#' || s.c == '%' || s.c == '/' && s.ahead(1) == "/":
		for s.c != '\n' && s.c != end {
			s.raw()
		}
	case s.c == '/' && s.ahead(1) == "*":
		s.skipBlockComment()
	case s.c == '\\' && strings.ContainsAny(s.ahead(1), "\r\n"): // Magma wraps lines so, within a word
		s.raw()
		s.next()
	case s.c != '\n' && (unicode.IsSpace(s.c) || s.c == '\ufeff' || s.c == '\u200b' || s.c == '\x1a'):
		s.c = ' '
	}
}

func (s *scanner) skipBlockComment() {
	start := s.position
	s.raw()
	for s.raw(); s.c != '*' || s.ahead(1) != "/"; s.raw() {
		if s.c == end {
			s.err = errors.Join(s.err, start.errorf("this comment is never closed"))
			return
		}
	}
	s.raw()
	s.c = ' '
}

// skipSpace reports whether it passed a line break.
func (s *scanner) skipSpace() (newLine bool) {
	for ; s.c == ' ' || s.c == '\n'; s.next() {
		newLine = newLine || s.c == '\n'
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
	for range utf8.RuneCountInString(strings.ReplaceAll(prefix, "\r\n", "\n")) - 1 {
		s.raw()
	}
	s.next()
}

// stray words the error of the current character.
func (s *scanner) stray(expected string) error {
	switch s.c {
	case end:
		return s.errorf("the input ends early; %s", expected)
	case utf8.RuneError:
		return s.errorf("this is not text in UTF-8 or UTF-16")
	}
	return s.errorf("stray character %q; %s", s.c, expected)
}

func isQuote(c rune) bool { return strings.ContainsRune(`"'“”‘’`+"`", c) }
