//go:build !linux

package memory

// ulimits returns none, as the other systems have no such limits or do not enforce them.
func ulimits() []supply { return nil }
