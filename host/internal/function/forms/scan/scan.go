// Package scan reads a function's text one character at a time, without its comments, and knows each one's place.
package scan

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"polarsearch/host/internal/sys/lazy"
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

// A Position is a line and a column, from 1.
type Position struct{ Line, Column int }

// Errorf returns an error that begins with the position.
func (p Position) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d, column %d: %s", p.Line, p.Column, fmt.Sprintf(format, args...))
}

// A Scanner reads characters, with each comment and each kind of space as a plain space.
// Each kind of line break is one '\n'.
type Scanner struct {
	// C is the current character, and Position is its place.
	C rune
	Position

	// Err is why the input ended early. A reader sees only its end, so its caller must look here first.
	Err error

	// Comments holds the first few comments that ran to the end of their line.
	Comments []Comment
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

	// isFork is set in a fork, and partial in one that cannot see the end of the input.
	isFork, partial bool
}

// A Comment is the start of one, with its mark.
type Comment struct {
	Position
	Text string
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
	s := &Scanner{C: '\n', Position: Position{Line: number - 1}, buffer: line}
	s.Next()
	return s
}

// Fork returns a scanner of the next 64 KiB, with which a reader can look ahead. It is of no use once s has moved.
func (s *Scanner) Fork() *Scanner {
	s.fill(headSize + 1)
	fork := *s
	fork.source = nil
	fork.isFork = true
	if len(s.buffer)-s.at > headSize {
		fork.buffer = s.buffer[:s.at+headSize]
		fork.partial = true
	}
	return &fork
}

// CutOff reports whether s is a fork that has come to its end before that of the input.
func (s *Scanner) CutOff() bool { return s.partial && s.C == End }

// fill reads until n bytes after the current character are in the buffer, or the input has ended.
func (s *Scanner) fill(n int) {
	if s.source == nil || len(s.buffer)-s.at >= n {
		return
	}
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

// Read reads the bytes after the current character as they are. The scanner is of no use afterwards.
func (s *Scanner) Read(p []byte) (int, error) {
	s.fill(1)
	if s.at == len(s.buffer) {
		return 0, io.EOF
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

// TakeIndex passes over the current letter and a number of one or two digits right after it, and returns
// that number. Nearly all of a large ANF is such names. Where ok is false, it has not moved.
func (s *Scanner) TakeIndex() (index int, ok bool) {
	if len(s.buffer)-s.at < 3 {
		return 0, false
	}
	next := s.buffer[s.at:][:3]

	digits := 0
	for digits < 2 && IsDigit(rune(next[digits])) {
		index = 10*index + int(next[digits]-'0')
		digits++
	}

	// After a backslash and a line break, the number may go on.
	after := next[digits]
	if digits == 0 || !plain[after] || IsDigit(rune(after)) {
		return 0, false
	}
	s.C = rune(after)
	s.at += digits + 1
	s.Column += digits + 1
	return index, true
}

// Ahead returns up to n bytes from after the current character.
func (s *Scanner) Ahead(n int) string {
	s.fill(n)
	return string(s.buffer[s.at:min(s.at+n, len(s.buffer))])
}

// plain marks the bytes that always stand for themselves.
var plain = func() (plain [256]bool) {
	for b := ' '; b <= '~'; b++ {
		plain[b] = !strings.ContainsRune(`#%/\`, b)
	}
	return plain
}()

// Next moves to the next character that counts.
func (s *Scanner) Next() {
	// Nearly all of a large input needs no closer look.
	if s.at < len(s.buffer) && s.C != '\n' && plain[s.buffer[s.at]] {
		s.C = rune(s.buffer[s.at])
		s.at++
		s.Column++
		return
	}

	// Magma wraps a long line with a backslash, even within a word. So this is not a space.
	// But LaTeX ends a line with two.
	afterBackslash := s.C == '\\'
	s.raw()
	for !afterBackslash && s.C == '\\' && (s.Peek() == '\r' || s.Peek() == '\n') {
		s.raw()
		s.raw()
	}

	switch {
	case s.C == '#' || s.C == '%' || s.atSlashAnd('/'):
		s.skipLineComment()
	case s.atSlashAnd('*'):
		s.skipBlockComment()
	case s.C != '\n' && isBlank(s.C):
		s.C = ' '
	}
}

// skipLineComment moves to the end of the line, and keeps the comment if it is among the first.
func (s *Scanner) skipLineComment() {
	const mostKept, longestKept = 100, 400
	keep := !s.isFork && len(s.Comments) < mostKept
	start := s.Position
	mayBeArithmetic := !s.isFork && s.Arithmetic == nil && start.Column > 1

	var comment strings.Builder
	for s.C != '\n' && s.C != End {
		if (keep || mayBeArithmetic) && comment.Len() < longestKept {
			comment.WriteRune(s.C)
		}
		s.raw()
	}
	if keep {
		s.Comments = append(s.Comments, Comment{Position: start, Text: comment.String()})
	}
	if mayBeArithmetic && looksLikeArithmetic(comment.String()) {
		s.Arithmetic = &Comment{Position: start, Text: comment.String()}
	}
}

var (
	// arithmetic matches a comment that would be a remainder or a quotient in C or Python.
	arithmetic = lazy.Regexp(`^(%|//)\s*\d+\s*($|[-+*^&|⊕=!<>;#%/)]|(?i:and|or|xor|if)\b)`)
	// lastParity matches a last % 2, which changes nothing.
	lastParity = lazy.Regexp(`^%\s*2\s*($|[;#]|//)`)
)

func looksLikeArithmetic(comment string) bool {
	return arithmetic().MatchString(comment) && !lastParity().MatchString(comment)
}

// TakeLine moves to the end of the line, or past limit characters of it, and returns what it passed.
func (s *Scanner) TakeLine(limit int) string {
	var line strings.Builder
	for range limit {
		if s.C == '\n' || s.C == End {
			break
		}
		line.WriteRune(s.C)
		s.Next()
	}
	return line.String()
}

// atSlashAnd reports whether the current character is a slash, with the given one after it.
func (s *Scanner) atSlashAnd(second byte) bool { return s.C == '/' && s.Peek() == second }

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
func (s *Scanner) skipBlockComment() {
	start := s.Position
	// The opening star is passed too, because it cannot also close the comment.
	s.raw()
	s.raw()

	for s.C != '*' || s.Peek() != '/' {
		if s.C == End {
			s.Err = errors.Join(s.Err, start.Errorf("this comment is never closed"))
			return
		}
		s.raw()
	}
	s.raw()
	s.C = ' '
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

// Rest returns the current character and up to n bytes after it.
func (s *Scanner) Rest(n int) string {
	if s.C == End {
		return ""
	}
	return string(s.C) + s.Ahead(n)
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

// IsQuote reports whether c is a quotation mark, straight or as a word processor sets it.
func IsQuote(c rune) bool { return strings.ContainsRune(`"'“”‘’`+"`", c) }

// ClosingOf returns the bracket that closes c, or 0 if c is no opening bracket.
func ClosingOf(c rune) rune {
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

// IsDigit reports whether c is a decimal digit.
func IsDigit(c rune) bool { return c >= '0' && c <= '9' }

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c rune) bool { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' }
