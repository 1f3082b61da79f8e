package setting

import (
	"encoding/json"
	"maps"
)

// A Map holds settings under the names of their keys. A key that is absent reads as zero.
// Maps are shared, so one that has been handed on is never changed.
type Map map[string]any

// Int returns the setting of an Integer. In the name of a frame, a key of the kind Integers has one too.
func (m Map) Int(key string) int { return get[int](m, key) }

// Word returns the setting of a Word or of a Text, or the name of a Function.
func (m Map) Word(key string) string { return get[string](m, key) }

// Flag returns the setting of a Flag, or the usual value if it is absent.
func (m Map) Flag(key string, usual bool) bool {
	if value, ok := m[key].(bool); ok {
		return value
	}
	return usual
}

// Structure returns the setting of a Structure, or nil.
func (m Map) Structure(key string) json.RawMessage { return get[json.RawMessage](m, key) }

// Values returns the setting of a key of the kind Integers, as a config gives it.
func (m Map) Values(key string) Values { return get[Values](m, key) }

func get[T any](m Map, key string) T {
	value, _ := m[key].(T)
	return value
}

// Plus returns a copy in which a key has the given value.
func (m Map) Plus(key string, value any) Map {
	longer := Map{}
	maps.Copy(longer, m)
	longer[key] = value
	return longer
}

// Only returns a copy that has no keys but the given ones.
func (m Map) Only(keys ...string) Map {
	some := Map{}
	for _, key := range keys {
		if value, ok := m[key]; ok {
			some[key] = value
		}
	}
	return some
}

// Values are the setting of a key of the kind Integers. The zero Values stand for its default.
type Values struct {
	List []int
	Free bool
}

// Or returns the listed values, or else all if they are free, or else the usual ones.
func (v Values) Or(usual, all []int) []int {
	switch {
	case v.List != nil:
		return v.List
	case v.Free:
		return all
	}
	return usual
}
