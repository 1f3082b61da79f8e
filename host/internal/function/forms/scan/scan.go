// Package scan reads a function's text one character at a time, without its comments, and knows each one's place.
package scan

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"polarsearch/host/internal/sys/text"
)

const (
	// End is the character after the last.
	End = -1

	// MaxBytes is the largest input.
	MaxBytes = 1 << 30

	// headSize is how many bytes a fork can see.
	headSize = 1 << 16
)

// A Scanner reads characters, with each comment and each kind of space as a plain space.
// Each kind of line break is one '\n'.
type Scanner struct {
	// C is the current character, and Position is its place.
	C rune
	Position

	// Err is why the input ended early. A reader sees only its end, so its caller must look here first.
	Err error

	// Comments holds the first comments, and MoreComments counts the others.
	Comments     []Comment
	MoreComments int
	// Arithmetic is the first comment that could be a part of an expression in C or Python, or nil.
	Arithmetic *Comment

	// buffer[at:] holds the bytes after C, and source those after them. It is nil once it has ended.
	buffer []byte
	at     int
	source io.Reader

	// size counts the bytes that have come from source.
	size int64

	// afterCR is set if C is a line break that was written as a carriage return.
	afterCR bool
	// tab is the place of the latest tab.
	tab Position

	// isFork is set in a fork, and partial in one that cannot see the end of the input.
	isFork, partial bool
}

// New returns a scanner at the first character of r, which is in UTF-8.
func New(r io.Reader) *Scanner {
	// Beginning on a line break puts the first character at line 1, column 1.
	s := &Scanner{C: '\n', source: r, buffer: make([]byte, 0, 2*headSize)}
	s.Next()
	return s
}

// NewLine returns a scanner of text that begins the line with the given number.
func NewLine(line []byte, number int) *Scanner {
	s := &Scanner{C: '\n', Position: Position{Line: number - 1}, buffer: line, size: int64(len(line))}
	s.Next()
	return s
}

// fill reads until n bytes after the current character are in the buffer, or the input has ended.
func (s *Scanner) fill(n int) {
	if s.source != nil && len(s.buffer)-s.at < n {
		s.refill(n)
	}
}

func (s *Scanner) refill(n int) {
	kept := copy(s.buffer, s.buffer[s.at:])
	space := s.buffer[:cap(s.buffer)]
	added, err := io.ReadAtLeast(s.source, space[kept:], n-kept)
	s.buffer = space[:kept+added]
	s.at = 0

	s.size += int64(added)
	if s.size > MaxBytes {
		err = text.TooLarge(MaxBytes)
	}
	if err == nil {
		return
	}
	s.source = nil
	if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		s.Err = err
	}
}

// Taken returns the number of bytes so far, up to and with the current character. The end counts as one.
func (s *Scanner) Taken() int {
	taken := int(s.size) - (len(s.buffer) - s.at)
	if s.C == End {
		taken++
	}
	return taken
}

// Read reads the bytes after the current character as they are. The scanner is of no use afterwards.
func (s *Scanner) Read(p []byte) (int, error) {
	s.fill(1)
	if s.at == len(s.buffer) {
		return 0, cmp.Or(s.Err, io.EOF)
	}
	n := copy(p, s.buffer[s.at:])
	s.at += n
	return n, nil
}

// raw moves to the next character, with no regard for comments and spaces.
func (s *Scanner) raw() {
	s.Column++
	if s.C == '\n' {
		s.Line++
		s.Column = 1
	}

	s.fill(1 + utf8.UTFMax)
	if s.afterCR && s.Peek() == '\n' {
		// This is the second half of a Windows line break.
		s.at++
	}
	c, size := utf8.DecodeRune(s.buffer[s.at:])
	s.at += size

	s.afterCR = c == '\r'
	switch {
	case size == 0:
		s.C = End
	case s.afterCR:
		s.C = '\n'
	default:
		s.C = c
	}
}

// Peek returns the byte after the current character, or 0 if there is none.
func (s *Scanner) Peek() byte {
	if s.at < len(s.buffer) {
		return s.buffer[s.at]
	}
	return s.peekPastBuffer()
}

// peekPastBuffer stands apart so that Peek, which runs for every token, is short enough to be inlined.
//
//go:noinline
func (s *Scanner) peekPastBuffer() byte {
	s.fill(1)
	if s.at == len(s.buffer) {
		return 0
	}
	return s.buffer[s.at]
}

// Ahead returns up to n bytes from after the current character.
func (s *Scanner) Ahead(n int) string {
	s.fill(n)
	return string(s.buffer[s.at:min(s.at+n, len(s.buffer))])
}

// Next moves to the next character that counts.
func (s *Scanner) Next() {
	// Nearly all of a large input needs no closer look.
	if s.at < len(s.buffer) && s.C != '\n' && plain[s.buffer[s.at]] {
		s.C = rune(s.buffer[s.at])
		s.at++
		s.Column++
		return
	}

	if s.at < len(s.buffer) && !s.afterCR {
		// These two are the end of a line and the start of the next, as most files have them.
		switch next := s.buffer[s.at]; {
		case next == '\n' && s.C != '\n':
			s.C = '\n'
			s.at++
			s.Column++
			return
		case plain[next] && s.C == '\n':
			s.C = rune(next)
			s.at++
			s.Position = Position{Line: s.Line + 1, Column: 1}
			return
		}
	}
	s.nextWithCare()
}

// nextWithCare is Next for any character.
func (s *Scanner) nextWithCare() {
	// Magma wraps a long line with a backslash, even within a word. So this is not a space.
	// But LaTeX ends a line with two.
	afterBackslash := s.C == '\\'
	s.raw()
	for !afterBackslash && s.C == '\\' && (s.Peek() == '\r' || s.Peek() == '\n') {
		s.raw()
		s.raw()
	}

	switch {
	case s.atLineComment():
		s.skipLineComment()
	case s.atSlashAnd('*'):
		s.skipBlockComment()
	case s.C == '\t':
		s.tab = s.Position
		s.C = ' '
	case s.C != '\n' && isBlank(s.C):
		s.C = ' '
	}
}

// AtTab reports whether the current character is a space that was written as a tab.
func (s *Scanner) AtTab() bool { return s.C == ' ' && s.Position == s.tab }

// TakeLine moves to the end of the line, or past limit characters of it, and returns what it passed, with its tabs.
func (s *Scanner) TakeLine(limit int) string {
	var line strings.Builder
	for range limit {
		if s.AtLineEnd() {
			break
		}
		if s.AtTab() {
			line.WriteByte('\t')
		} else {
			line.WriteRune(s.C)
		}
		s.Next()
	}
	return line.String()
}

// SkipSpace passes over spaces and line breaks, and reports whether there was a line break.
func (s *Scanner) SkipSpace() (newLine bool) {
	for s.C == ' ' || s.C == '\n' {
		if s.C == '\n' {
			newLine = true
		}
		s.Next()
	}
	return newLine
}

// SkipBlanks passes over spaces, but no line break.
func (s *Scanner) SkipBlanks() {
	for s.C == ' ' {
		s.Next()
	}
}

// AtLineEnd reports whether the line has no more characters.
func (s *Scanner) AtLineEnd() bool { return s.C == '\n' || s.C == End }

// Rest returns the current character and up to n bytes after it.
func (s *Scanner) Rest(n int) string {
	if s.C == End {
		return ""
	}
	return string(s.C) + s.Ahead(n)
}

// AtWord reports whether the given word of ASCII letters comes next, with no letter or digit after it.
func (s *Scanner) AtWord(word string) bool {
	if s.C != rune(word[0]) {
		return false
	}
	s.fill(len(word))
	after, found := bytes.CutPrefix(s.buffer[s.at:], []byte(word[1:]))
	return found && (len(after) == 0 || (!IsLetter(rune(after[0])) && !IsDigit(rune(after[0]))))
}

// Skip passes over the given text, which must be next.
func (s *Scanner) Skip(prefix string) {
	if prefix == "" {
		return
	}
	characters := utf8.RuneCountInString(strings.ReplaceAll(prefix, "\r\n", "\n"))
	for range characters - 1 {
		s.raw()
	}
	s.Next()
}

// Stray returns the error for a current character that does not belong, with what was expected instead.
func (s *Scanner) Stray(expected string) error {
	switch s.C {
	case End:
		return s.Errorf("the input ends early; %s", expected)
	case utf8.RuneError:
		return s.Errorf("this is not text in UTF-8 or UTF-16")
	}
	return s.Errorf("stray character %q; %s", s.C, expected)
}
