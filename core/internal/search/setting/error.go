package setting

import "fmt"

// An Error says which setting is wrong, and what is allowed.
type Error struct{ Key, Cause string }

func (e *Error) Error() string { return e.Key + ": " + e.Cause }

// Errorf returns an *Error.
func Errorf(key, format string, args ...any) error {
	return &Error{Key: key, Cause: fmt.Sprintf(format, args...)}
}

// CheckRange returns an *Error unless least ≤ value ≤ most.
func CheckRange(key string, value, least, most int) error {
	if value < least || value > most {
		return Errorf(key, "%d is out of range; use %d to %d", value, least, most)
	}
	return nil
}

// Blame returns an *Error that lays a cause on a key. It keeps nil.
func Blame(key string, cause error) error {
	if cause == nil {
		return nil
	}
	return &Error{Key: key, Cause: cause.Error()}
}
