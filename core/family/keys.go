package family

import "polarsearch/core/internal/room"

// A Key describes a key of a config, for a program that reads configs. It has a Name, a Help and a Kind.
// Least and Most bound an IntegerKey. A WordKey takes one of Words, and is DefaultWord if it is missing.
// A FunctionKey may be Required.
type Key = room.Key

// The kinds of Key, with the Go type of their values.
const (
	IntegerKey  = room.Integer  // int
	ValuesKey   = room.Integers // Values
	WordKey     = room.Word     // string
	FlagKey     = room.Flag     // bool
	FunctionKey = room.Function // *boolfn.Func
)

// Keys lists what the named family takes in a config's [family] table at m.
// It returns nil if there is no such family, or if m is out of range.
func Keys(name string, m int) []Key {
	return Space{Family: name, M: m}.Keys()
}

// Keys lists what the space's family takes in a config's [family] table at the space's size.
// It returns nil if there is no such family at that size.
func (s Space) Keys() []Key {
	family, err := s.family()
	if err != nil {
		return nil
	}
	return family.Keys(s.Variables())
}

func findKey(keys []Key, name string) (Key, bool) {
	for _, key := range keys {
		if key.Name == name {
			return key, true
		}
	}
	return Key{}, false
}
