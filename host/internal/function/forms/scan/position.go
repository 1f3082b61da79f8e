package scan

import (
	"cmp"
	"fmt"
)

// A Position is a line and a column, from 1.
type Position struct{ Line, Column int }

// Compare returns a negative number if p comes before q, a positive one if it comes after, and else zero.
func (p Position) Compare(q Position) int { return cmp.Or(p.Line-q.Line, p.Column-q.Column) }

// Errorf returns an Error at the position.
func (p Position) Errorf(format string, args ...any) error {
	return &Error{Position: p, Cause: fmt.Errorf(format, args...)}
}

// An Error is a fault in the text, and its place.
type Error struct {
	Position
	Cause error
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %v", e.Line, e.Column, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }
