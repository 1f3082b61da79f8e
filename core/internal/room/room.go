// Package room says what a family must give, and holds what all families share.
//
// Each family lives in a package of its own, its room, and fills in one [Family]. Package
// family lists the rooms, and is their public face. Throughout, n is the number of variables.
// Where it is even, n = 2m and q = 2^m.
package room

import (
	"context"
	"fmt"
)

// The ranges of m and of n.
const (
	MinM = 2
	MaxM = 12
	MinN = 2 * MinM
	MaxN = 2 * MaxM
)

// A Family is all that the rest of the program knows of a search space.
// Its functions are called only with an n that is in range, and that the family has.
type Family struct {
	Name string
	// EvenOnly is set if the family has no functions of an odd number of variables.
	EvenOnly bool
	// Keys lists what a config may set in its [family] table.
	Keys func(n int) []Key
	// Frames names the frames that a config's settings allow, the most promising first. It may stop
	// once it is past MaxFrames. If it is slow, it heeds ctx and reports its share done.
	Frames func(ctx context.Context, s Space, progress func(done float64)) ([]Spec, error)
	// NewFrame builds one frame. Specs come from files too, so it must check every setting.
	// Stored results name their frame, so what a Spec stands for can never change.
	NewFrame func(Spec) (*Frame, error)
	// Words describes a frame in a few words, for a summary.
	Words func(Spec) string

	// Remedy says what a user can change when a search with these settings has found nothing.
	Remedy func(Space) string

	// Resilient is set if a search of the family can be steered to 1-resilient members.
	Resilient bool

	// The rest is nil where the family does not have it.

	// Doubt says why a search with these settings is likely to find nothing. It returns "" if there is no known reason.
	Doubt func(Space) string
	// Ceiling bounds the nonlinearity of the members of a valid frame.
	Ceiling func(Spec) int
	// Classes names one frame of each class of equivalent frames, and ClassOf returns the
	// one of those that a frame is equivalent to. A search of them all misses nothing.
	Classes func(n int) []Spec
	ClassOf func(Spec) Spec
}

// Has reports whether the family has functions of n variables, for an n that is in range.
func (f *Family) Has(n int) bool { return n%2 == 0 || !f.EvenOnly }

// A Key is a key of a config: a setting of a family, or a requirement.
type Key struct {
	Name string
	// Help says what the key means, and what holds without it.
	Help string
	Kind Kind
	// Least and Most bound an Integer.
	Least, Most int
	// Allowed, if it is set, tells a user who gave a requirement a wrong level what to use instead.
	Allowed string
	// Words are the values of a Word, and DefaultWord, if any, stands for a missing one.
	Words       []string
	DefaultWord string
	// IdleWith names a key that leaves this one without effect, once it is given a value or a list.
	IdleWith string
	// Required is set for a Function that has no default.
	Required bool
}

// A Kind is a type of value that a key takes.
type Kind int

const (
	// Integer is one integer. A missing one is zero.
	Integer Kind = iota
	// Integers is one integer, a list of them, or "free". Each gives frames of its own.
	Integers
	// Word is one of a few strings.
	Word
	// Flag is true or false. Only requirements have flags.
	Flag
	// Function is a Boolean function. A Space and a Spec hold its name among
	// their Words, and the function itself among their Tables.
	Function
)

// A KeyError says which setting is wrong, and what is allowed.
type KeyError struct{ Key, Cause string }

func (e *KeyError) Error() string { return e.Key + ": " + e.Cause }

// Errorf returns a *KeyError.
func Errorf(key, format string, args ...any) error {
	return &KeyError{Key: key, Cause: fmt.Sprintf(format, args...)}
}

// CheckRange returns a *KeyError unless least ≤ value ≤ most.
func CheckRange(key string, value, least, most int) error {
	if value < least || value > most {
		return Errorf(key, "%d is out of range; use %d to %d", value, least, most)
	}
	return nil
}

// CheckM returns a *KeyError unless m is in range.
func CheckM(m int) error { return CheckRange("m", m, MinM, MaxM) }

// CheckN returns a *KeyError unless n is in range.
func CheckN(n int) error { return CheckRange("n", n, MinN, MaxN) }
