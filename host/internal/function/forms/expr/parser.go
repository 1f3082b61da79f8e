package expr

import (
	"strings"

	"polarsearch/host/internal/function/forms/scan"
)

// This file holds the steps that the two grammars share.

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
	case name, open, bar, not, trace:
	case number:
		// A number beside a factor is more likely a lost index or exponent than a factor.
		if !l.newLine {
			return false, nil
		}
	default:
		return false, nil
	}

	// Factors side by side are a product. On separate lines they could as well be terms, or functions.
	if l.newLine {
		return false, l.Errorf("a new line begins without an operator, and a file holds one function")
	}
	return true, nil
}

// A Kind is what the start of an input looks like.
type Kind int

// The kinds.
const (
	NoExpression Kind = iota
	Boolean
	Polynomial
	// Elements is a list of powers of α.
	Elements
)

// Tell says what kind of expression the input is, from its first tokens. It does not move s.
func Tell(s *scan.Scanner) Kind {
	const mostTokens = 200
	l := &lexer{in: s.Fork()}
	var seen clues
	var beforeLast, last token

	err := l.begin()
	for range mostTokens {
		if err != nil || l.kind == end || l.kind == other {
			break
		}
		seen.add(beforeLast, last, l.token)
		beforeLast = last
		last = l.token
		err = l.advance()
	}

	switch {
	case seen.traces || (seen.x && (seen.powerOfX || seen.powerOfRoot || seen.greek)):
		return Polynomial
	case seen.powerOfRoot || seen.greek:
		return Elements
	case seen.largeNumber || !seen.names:
		return NoExpression
	case seen.operators || !seen.unlikeVariable:
		return Boolean
	}
	return NoExpression
}

// clues are the signs by which Tell knows an expression.
type clues struct {
	names, operators, traces bool
	// x is set by an x without an index, and greek by a Greek letter.
	x, greek              bool
	powerOfX, powerOfRoot bool
	// largeNumber is set by a number other than 0 and 1 that is no exponent.
	largeNumber bool
	// unlikeVariable is set by a name that could as well be hex or part of a word.
	unlikeVariable bool
}

// add takes the clues of a token, given the two before it.
func (c *clues) add(beforeLast, last, t token) {
	isAbove1 := t.kind == number && (len(t.digits) > 1 || t.digits[0] > '1')
	isExponent := last.kind == raise || (last.kind == caret && (isAbove1 || t.kind == plus || t.kind == open))
	if isExponent && beforeLast.kind == name {
		c.powerOfX = c.powerOfX || isX(beforeLast)
		// In a ^ (b & c) the caret is XOR.
		c.powerOfRoot = c.powerOfRoot || (isRoot(beforeLast) && t.first != '(')
	}

	switch t.kind {
	case name:
		c.names = true
		c.x = c.x || isX(t)
		c.greek = c.greek || !scan.IsLetter(t.first)
		if t.index == noIndex || len(t.stem) > 1 || strings.Contains("abcdefABCDEF", t.stem) {
			c.unlikeVariable = true
		}
	case number:
		c.largeNumber = c.largeNumber || (isAbove1 && !isExponent)
	case trace:
		c.traces = true
	case plus:
		// A dash also sets groups of digits apart.
		c.operators = c.operators || t.first != '-'
	case times, or, not, bar, caret, raise:
		c.operators = true
	}
}
