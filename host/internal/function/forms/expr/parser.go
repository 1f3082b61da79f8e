package expr

import (
	"errors"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
)

// This file holds the steps that the two grammars share.

// ErrUnlike is the error of a text whose form was not given, and which shows no sign of the one that was tried.
var ErrUnlike = errors.New("the text is of another form")

// mostUnshown is the most tokens of an expression that may come before the first sign of its form.
// Without that limit, a large table would be read to its end as an expression too.
const mostUnshown = 1 << 10

// begin passes over an opening quote, and moves to the first token.
func (l *lexer) begin() error {
	l.in.SkipSpace()
	if scan.IsQuote(l.in.C) {
		l.quoted = true
		l.in.Next()
	}
	return l.advance()
}

// finish reads what may follow the expression: its closing quote, and the mark that ends a statement or a sentence.
func (l *lexer) finish() error {
	if l.quoted {
		if l.kind != other || !scan.IsQuote(l.first) {
			return l.stray("expected + or the closing quote")
		}
		l.in.Next()
		if err := l.advance(); err != nil {
			return err
		}
	}

	ended := false
	for l.kind == mark && strings.ContainsRune(";.,", l.first) {
		ended = true
		if err := l.advance(); err != nil {
			return err
		}
	}
	switch {
	case l.kind == end:
		return nil
	case ended:
		return l.stray("the expression has ended, and a file holds one function")
	}
	return l.stray("expected an operator such as + or *")
}

// stray returns the error for a token that does not belong, with what was expected instead.
func (l *lexer) stray(expected string) error {
	if l.kind == end || l.kind == other {
		return l.in.Stray(expected)
	}
	if l.word != "" {
		return l.Errorf("stray `%s`; %s", l.word, expected)
	}
	return l.Errorf("stray character %q; %s", l.first, expected)
}

func (l *lexer) atMark(c rune) bool { return l.kind == mark && l.first == c }

func (l *lexer) atMinus() bool { return l.kind == plus && (l.first == '-' || l.first == '−') }

// descend passes over a token that begins a nested part. The caller lowers the depth after that part.
func (l *lexer) descend() error {
	l.depth++
	if l.depth > MaxDepth {
		return l.Errorf("the expression is nested over %d deep, which is the limit", MaxDepth)
	}
	return l.advance()
}

// bracketed reads an opening bracket, what inner reads, and the bracket that closes the first.
func bracketed[T any](l *lexer, inner func() (T, error)) (T, error) {
	var none T
	opening := l.token
	if err := l.descend(); err != nil {
		return none, err
	}
	value, err := inner()
	if err != nil {
		return none, err
	}
	l.depth--

	if l.kind == end {
		return none, opening.Errorf("this %q is never closed", opening.first)
	}
	if closer := scan.ClosingOf(opening.first); l.kind != closing || l.first != closer {
		return none, l.stray("expected an operator, or " + string(closer))
	}
	return value, l.advance()
}

// anotherFactor passes over a sign of multiplication, and reports whether a factor follows.
func (l *lexer) anotherFactor() (bool, error) {
	switch l.kind {
	case times:
		return true, l.advance()
	case name, open, bar, not, looseNot, trace, call:
	case number:
		// A number beside a factor is more likely a lost index or exponent than a factor.
		if !l.newLine {
			return false, nil
		}
	default:
		return false, nil
	}

	// Factors side by side are a product. On separate lines they could as well be terms, or functions.
	switch {
	case l.newLine && l.several:
		return false, nil
	case l.newLine:
		return false, l.Errorf("a new line begins without an operator, and a file holds one function")
	case l.dollar:
		return false, l.Errorf("a new formula begins without an operator, and a file holds one function")
	}
	return true, nil
}
