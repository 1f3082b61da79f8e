package family

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"polarsearch/core/internal/search/require"
	"polarsearch/core/internal/search/setting"
)

// Requirements say what a run accepts. It accepts only balanced functions; one
// that meets all three of the fields is a good function.
//
// Each requirement has a key, and a level that is 0 if it is not asked for. Level and
// SetLevel reach all of them by key, with or without a field.
type Requirements struct {
	// OAI asks for optimal algebraic immunity.
	OAI bool `json:"oai"`
	// Degree asks for degree n − 1, or n − 2 if resiliency is asked for too.
	Degree bool `json:"degree"`
	// FAA asks for e + d(e) ≥ n − 1 at every e.
	FAA bool `json:"faa"`

	// others holds the levels of the requirements that have no field, by their places in the list.
	others [len(require.List)]int
}

// field returns that of a key, or nil if it has none.
func (r *Requirements) field(key string) *bool {
	switch key {
	case "oai":
		return &r.OAI
	case "degree":
		return &r.Degree
	case "faa":
		return &r.FAA
	}
	return nil
}

// Good returns the requirements of a good function, which are a config's default.
func Good() Requirements {
	var r Requirements
	for place, rule := range require.List {
		if rule.Good {
			r.store(place, 1)
		}
	}
	return r
}

// AbsoluteIndicator returns the bound that is asked for, or 0 for none.
func (r Requirements) AbsoluteIndicator() int { return r.Level(require.AbsoluteIndicator) }

// RequirementKeys lists the requirements as keys of a config's [require] table.
// Each is a FlagKey, for which true is level 1, or an IntegerKey.
func RequirementKeys() []Key {
	keys := make([]Key, len(require.List))
	for place, rule := range require.List {
		keys[place] = Key(rule.Key)
	}
	return keys
}

// placeOf returns the place of a key in the list, or −1.
func placeOf(key string) int {
	return slices.IndexFunc(require.List[:], func(rule require.Rule) bool { return rule.Key.Name == key })
}

// Level returns how much of a requirement is asked for: 0 for nothing, and 1 for a flag that is true.
func (r Requirements) Level(key string) int {
	place := placeOf(key)
	field := r.field(key)
	switch {
	case place < 0:
		return 0
	case field == nil:
		return r.others[place]
	case *field:
		return 1
	}
	return 0
}

// SetLevel sets how much of a requirement is asked for. The error of an unknown key,
// or of a level that it does not have, is a *SpecError.
func (r *Requirements) SetLevel(key string, level int) error {
	place := placeOf(key)
	if place < 0 {
		return &SpecError{Key: key, Cause: "this release has no such requirement"}
	}

	highest := 1
	if described := require.List[place].Key; described.Kind == IntegerKey {
		highest = described.Most
	}
	if err := setting.CheckRange(key, level, 0, highest); err != nil {
		return public(err)
	}

	r.store(place, level)
	return nil
}

func (r *Requirements) store(place, level int) {
	if field := r.field(require.List[place].Key.Name); field != nil {
		*field = level > 0
		return
	}
	r.others[place] = level
}

// knownLevels keeps what levels has returned, since a strategy may call Admits for every member
// that it tries. It stays small, as there are few requirements and each has few levels.
var knownLevels sync.Map

// levels returns the requirements as package require reads them. The caller must not change them.
func (r Requirements) levels() require.Levels {
	if known, ok := knownLevels.Load(r); ok {
		return known.(require.Levels)
	}

	levels := require.Levels{}
	for _, rule := range require.List {
		levels[rule.Key.Name] = r.Level(rule.Key.Name)
	}
	knownLevels.Store(r, levels)
	return levels
}

// A Setting is a key and its value, which is a bool or an int.
type Setting struct {
	Key   string
	Value any
}

// Settings lists the requirements as a config or a result writes them. It leaves out one that is neither
// asked for nor part of a good function, so that a new requirement changes no file that does not use it.
func (r Requirements) Settings() []Setting {
	var settings []Setting
	for _, rule := range require.List {
		level := r.Level(rule.Key.Name)
		if level == 0 && !rule.Good {
			continue
		}

		setting := Setting{Key: rule.Key.Name, Value: level}
		if rule.Key.Kind == FlagKey {
			setting.Value = level > 0
		}
		settings = append(settings, setting)
	}
	return settings
}

// MarshalJSON writes the Settings as one object.
func (r Requirements) MarshalJSON() ([]byte, error) {
	var pairs [][]byte
	for _, setting := range r.Settings() {
		pairs = append(pairs, fmt.Appendf(nil, "%q:%v", setting.Key, setting.Value))
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(pairs, []byte(","))), nil
}

// UnmarshalJSON reads what MarshalJSON writes. It refuses a key that it does not know,
// since a requirement that was passed over would seem to have been checked.
func (r *Requirements) UnmarshalJSON(data []byte) error {
	var texts map[string]json.RawMessage
	if json.Unmarshal(data, &texts) != nil {
		return errors.New("the requirements are not a JSON object")
	}

	seen := map[string]bool{}
	for _, written := range slices.Sorted(maps.Keys(texts)) {
		// Package json matches the keys of a struct in any case, and so must we.
		key := strings.ToLower(written)
		if seen[key] {
			return fmt.Errorf("the requirement %q is there twice", key)
		}
		seen[key] = true

		if err := r.setFromJSON(key, string(texts[written])); err != nil {
			return err
		}
	}
	return nil
}

func (r *Requirements) setFromJSON(key, text string) error {
	place := placeOf(key)
	if place < 0 {
		return fmt.Errorf("this release has no requirement %.60q", key)
	}

	switch {
	case text == "null":
		return nil
	case require.List[place].Key.Kind == IntegerKey:
		level, err := strconv.Atoi(text)
		if err != nil {
			return fmt.Errorf("the requirement %q must be an integer", key)
		}
		return r.SetLevel(key, level)
	case text == "true":
		return r.SetLevel(key, 1)
	case text == "false":
		return r.SetLevel(key, 0)
	}
	return fmt.Errorf("the requirement %q must be true or false", key)
}
