package config

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"polarsearch/core/family"
	"polarsearch/internal/suggest"
	"polarsearch/plugins/protocol"
)

// A table reads the keys of one TOML table. A key that is missing or wrong gives
// its default, and a wrong one is added to the problems.
type table struct {
	// prefix leads from the top of the file to the table's keys, as in "family.".
	prefix string
	values map[string]any
	// asked lists the keys that were read, which are the valid ones.
	asked []string
	// problems and warnings are shared by all the tables of a file.
	problems *[]error
	warnings *[]string
}

// within returns a table of the same file.
func (t *table) within(prefix string, values map[string]any) *table {
	return &table{prefix: prefix, values: values, problems: t.problems, warnings: t.warnings}
}

func (t *table) warn(key, warning string) {
	*t.warnings = append(*t.warnings, t.prefix+key+": "+warning)
}

// isFixed reports whether a key is given a value or a list, and is not left free.
func (t *table) isFixed(key string) bool { return t.values[key] != nil && t.values[key] != "free" }

// note adds an error that begins with one of the table's keys, unless it is nil.
func (t *table) note(err error) {
	if err != nil {
		*t.problems = append(*t.problems, fmt.Errorf("%s%w", t.prefix, err))
	}
}

func (t *table) fail(key, format string, args ...any) {
	t.note(fmt.Errorf("%s: %s", key, fmt.Sprintf(format, args...)))
}

func (t *table) refuse(key, allowed string) {
	t.fail(key, "%s is not allowed; use %s", describe(t.values[key]), allowed)
}

// describe words a wrong value so that its type shows, since that is often what is wrong with it.
func describe(value any) string {
	switch v := value.(type) {
	case string:
		return fmt.Sprintf("the string %.60q", v)
	case float64:
		return fmt.Sprintf("the decimal %v", v)
	case map[string]any:
		return "a table"
	case []any, []map[string]any:
		return "this list"
	}
	return fmt.Sprint(value)
}

func (t *table) need(key, what string) {
	if _, ok := t.values[key]; !ok {
		t.fail(key, "it is missing; give %s", what)
	}
}

// get returns a key's value, or nil, and takes the key to be a valid one.
func (t *table) get(key string) any {
	t.asked = append(t.asked, key)
	return t.values[key]
}

// finish reports the keys that nothing asked for. They come first, as a misspelt
// key is the likely cause of a missing one.
func (t *table) finish() {
	const maxUnknown = 5

	var valid []string
	for _, key := range t.asked {
		valid = append(valid, t.prefix+key)
	}

	var unknown []error
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		if !slices.Contains(t.asked, key) && len(unknown) < maxUnknown {
			unknown = append(unknown, suggest.Unknown("key", t.prefix+key, valid))
		}
	}
	*t.problems = append(unknown, *t.problems...)
}

// typed returns a key's value if it is a T that is valid, and else the default.
// allowed says in words what valid tests.
func typed[T any](t *table, key string, usual T, allowed string, valid func(T) bool) T {
	given := t.get(key)
	if given == nil {
		return usual
	}

	value, ok := given.(T)
	if !ok || !valid(value) {
		t.refuse(key, allowed)
		return usual
	}
	return value
}

func always[T any](T) bool { return true }

func (t *table) integer(key string, usual, least, most int64) int64 {
	allowed := fmt.Sprintf("an integer from %d to %d", least, most)
	return typed(t, key, usual, allowed, func(v int64) bool { return least <= v && v <= most })
}

// number is integer for a value that fits an int.
func (t *table) number(key string, usual, least, most int) int {
	return int(t.integer(key, int64(usual), int64(least), int64(most)))
}

func (t *table) boolean(key string, usual bool) bool {
	return typed(t, key, usual, "true or false", always)
}

// flag returns true or false, or nil if the key is missing.
func (t *table) flag(key string) any {
	value := t.boolean(key, false)
	if t.values[key] == nil {
		return nil
	}
	return value
}

// structure returns a key's value as a json.RawMessage, or nil if it is missing.
func (t *table) structure(key string) any {
	given := t.get(key)
	if given == nil {
		return nil
	}
	text, err := json.Marshal(given)
	isNameOrList := err == nil && (text[0] == '"' || text[0] == '[')
	if !isNameOrList {
		t.refuse(key, "a name in quotes, or a list")
		return nil
	}
	return json.RawMessage(text)
}

func (t *table) text(key, usual string) string {
	return typed(t, key, usual, "a string that is not empty", func(v string) bool { return v != "" })
}

// choice returns one of the valid strings, or else the default.
func (t *table) choice(key, usual string, valid []string) string {
	value := t.text(key, usual)
	if value != usual && !slices.Contains(valid, value) {
		t.fail(key, "%v", suggest.Unknown("value", value, valid))
		return usual
	}
	return value
}

// duration returns a positive time, or else zero.
func (t *table) duration(key string) time.Duration {
	given := t.get(key)
	if given == nil {
		return 0
	}

	// A value that is no string gives "", which is no time either.
	written, _ := given.(string)
	d, err := time.ParseDuration(written)
	if err != nil || d <= 0 {
		t.refuse(key, `a time such as "90s", "30m" or "48h"`)
		return 0
	}
	return d
}

// listOf returns the items of a list that is not empty and holds only Ts, and else nil.
func listOf[T any](value any) []T {
	list, _ := value.([]any)

	var items []T
	for _, item := range list {
		v, ok := item.(T)
		if !ok {
			return nil
		}
		items = append(items, v)
	}
	return items
}

func (t *table) command(key string) []string {
	given := t.get(key)
	if given == nil {
		return nil
	}

	words := listOf[string](given)
	if words == nil || words[0] == "" {
		t.refuse(key, `a list of strings, such as ["./my-strategy"]`)
	}
	return words
}

func (t *table) integers(key string) []int {
	given := t.get(key)

	var numbers []int
	for _, number := range listOf[int64](given) {
		numbers = append(numbers, int(number))
	}
	if given != nil && numbers == nil {
		t.refuse(key, "a list of integers")
	}
	return numbers
}

// settings reads a parameter of a family, which may be fixed, listed or free.
func (t *table) settings(key string) family.Values {
	given := t.get(key)
	if given == nil {
		return family.Values{}
	}
	if given == "free" {
		return family.Values{Free: true}
	}
	if number, ok := given.(int64); ok {
		return family.Values{List: []int{int(number)}}
	}

	var values family.Values
	for _, number := range listOf[int64](given) {
		values.List = append(values.List, int(number))
	}
	if values.List == nil {
		t.refuse(key, `an integer, a list of integers, or "free"`)
	}
	return values
}

// table returns a table within this one. It is empty if the key is missing.
func (t *table) table(key string) *table {
	values := typed(t, key, map[string]any{}, "a table, such as ["+key+"]", always)
	return t.within(t.prefix+key+".", values)
}

// scalars returns the whole table, in which every value must be one that a strategy can take.
func (t *table) scalars() map[string]any {
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		value := t.values[key]
		decimal, isDecimal := value.(float64)
		isNaN := isDecimal && math.IsNaN(decimal)
		if isNaN || protocol.NewValue(value) == nil {
			t.refuse(key, "a number, a string, true or false")
		}
	}
	return t.values
}

// tables returns those of a key in double brackets, which errors number from 1.
func (t *table) tables(key string) []*table {
	given := t.get(key)
	if given == nil {
		return nil
	}

	// The parser gives another type for a list of inline tables.
	list, ok := given.([]map[string]any)
	if !ok {
		list = listOf[map[string]any](given)
	}
	if list == nil {
		t.refuse(key, "tables with double brackets: [["+key+"]]")
	}

	var all []*table
	for i, values := range list {
		prefix := fmt.Sprintf("%s[%d].", key, i+1)
		all = append(all, t.within(prefix, values))
	}
	return all
}
