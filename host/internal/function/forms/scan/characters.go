package scan

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// plain marks the bytes that always stand for themselves.
var plain = func() (plain [256]bool) {
	for b := ' '; b <= '~'; b++ {
		plain[b] = !strings.ContainsRune("#%/\\`", b)
	}
	return plain
}()

// A Class marks some of the bytes that always stand for themselves.
type Class [256]bool

// ClassOf returns the class of the given characters.
func ClassOf(characters string) *Class {
	var class Class
	for _, c := range []byte(characters) {
		class[c] = plain[c]
	}
	return &class
}

// Has reports whether c is in the class.
func (class *Class) Has(c rune) bool { return uint32(c) < utf8.RuneSelf && class[c] }

// isBlank reports whether c is a space, or one of the invisible marks that editors leave.
func isBlank(c rune) bool {
	const (
		byteOrderMark  = '\ufeff'
		zeroWidthSpace = '\u200b'
		dosEndOfFile   = '\x1a'
	)
	return unicode.IsSpace(c) || c == byteOrderMark || c == zeroWidthSpace || c == dosEndOfFile
}

// IsQuote reports whether c is a quotation mark, straight or as a word processor sets it.
func IsQuote(c rune) bool {
	switch c {
	case '"', '\'', '`', '“', '”', '‘', '’':
		return true
	}
	return false
}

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
