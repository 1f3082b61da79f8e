package family

import "polarsearch/core/internal/search/setting"

// A Key describes a key of a config, for a program that reads configs.
type Key struct {
	Name string
	// Help says what the key means, and what holds without it.
	Help string
	// Kind is IntegerKey, or one of the constants beside it.
	Kind setting.Kind
	// Least and Most bound an IntegerKey.
	Least, Most int
	// Allowed, if it is set, tells a user who gave a requirement a wrong level what to use instead.
	Allowed string
	// Words are the values of a WordKey, and DefaultWord, if any, stands for a missing one.
	Words       []string
	DefaultWord string
	// IdleWith names a key that leaves this one without effect, once it is given a value or a list.
	IdleWith string
	// Required is set for a FunctionKey or a TextKey that has no default.
	Required bool
}

// The kinds of Key, with the Go type of their values.
const (
	IntegerKey   = setting.Integer   // int
	ValuesKey    = setting.Integers  // Values
	WordKey      = setting.Word      // string
	FlagKey      = setting.Flag      // bool
	FunctionKey  = setting.Function  // *boolfn.Func
	StructureKey = setting.Structure // json.RawMessage
	TextKey      = setting.Text      // string: the content of a file
)

// Keys lists what the named family takes in a config's [family] table at m.
//
// Deprecated: Use [Space.Keys], which serves odd n too.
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

	var keys []Key
	for _, key := range family.Keys(s.Variables()) {
		keys = append(keys, Key(key))
	}
	return keys
}

func findKey(keys []setting.Key, name string) (setting.Key, bool) {
	for _, key := range keys {
		if key.Name == name {
			return key, true
		}
	}
	return setting.Key{}, false
}
