package config

import (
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
	prefix   string
	values   map[string]any
	asked    []string
	problems *[]error
}

func (t *table) fail(key, format string, args ...any) {
	*t.problems = append(*t.problems, fmt.Errorf("%s%s: %s", t.prefix, key, fmt.Sprintf(format, args...)))
}

func (t *table) refuse(key, allowed string) {
	shown := fmt.Sprint(t.values[key])
	switch v := t.values[key].(type) {
	case string:
		shown = fmt.Sprintf("the string %.60q", v)
	case float64:
		shown = fmt.Sprintf("the decimal %v", v)
	case map[string]any:
		shown = "a table"
	case []any, []map[string]any:
		shown = "this list"
	}
	t.fail(key, "%s is not allowed; use %s", shown, allowed)
}

func (t *table) need(key, what string) {
	if _, ok := t.values[key]; !ok {
		t.fail(key, "it is missing; give %s", what)
	}
}

func (t *table) get(key string) any {
	t.asked = append(t.asked, key)
	return t.values[key]
}

// finish reports the keys that nothing asked for. They come first, as a misspelt
// key is the likely cause of a missing one.
func (t *table) finish() {
	var unknown []error
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		if !slices.Contains(t.asked, key) && len(unknown) < 5 {
			unknown = append(unknown, suggest.Unknown("key", t.prefix+key, prefixed(t.prefix, t.asked)))
		}
	}
	*t.problems = append(unknown, *t.problems...)
}

func prefixed(prefix string, keys []string) (all []string) {
	for _, key := range keys {
		all = append(all, prefix+key)
	}
	return all
}

// typed returns a key's value if it is a T that passes ok, and else the default.
func typed[T any](t *table, key string, usual T, allowed string, ok func(T) bool) T {
	given := t.get(key)
	if v, is := given.(T); is && (ok == nil || ok(v)) {
		return v
	}
	if given != nil {
		t.refuse(key, allowed)
	}
	return usual
}

func (t *table) integer(key string, usual, least, most int64) int64 {
	return typed(t, key, usual, fmt.Sprintf("an integer from %d to %d", least, most), func(v int64) bool { return v >= least && v <= most })
}

// boolean reads a key that is true by default.
func (t *table) boolean(key string) bool {
	return typed(t, key, true, "true or false", nil)
}

func (t *table) text(key, usual string) string {
	return typed(t, key, usual, "a string that is not empty", func(v string) bool { return v != "" })
}

// choice returns one of the given strings, by default the first.
func (t *table) choice(key string, valid ...string) string {
	v := t.text(key, valid[0])
	if !slices.Contains(valid, v) {
		t.fail(key, "%v", suggest.Unknown("value", v, valid))
		return valid[0]
	}
	return v
}

func (t *table) duration(key string) time.Duration {
	d, _ := time.ParseDuration(typed(t, key, "0s", `a time such as "90s", "30m" or "48h"`, func(v string) bool {
		d, err := time.ParseDuration(v)
		return err == nil && d > 0
	}))
	return d
}

// listOf returns the items of a list that is not empty and holds only Ts.
func listOf[T any](value any) (items []T) {
	list, _ := value.([]any)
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
	words := listOf[string](given)
	if given != nil && (words == nil || words[0] == "") {
		t.refuse(key, `a list of strings, such as ["./my-strategy"]`)
	}
	return words
}

// settings reads a parameter of a family, which may be fixed, listed or free.
func (t *table) settings(key string) (v family.Values) {
	given := t.get(key)
	numbers := listOf[int64](given)
	if one, ok := given.(int64); ok {
		numbers = []int64{one}
	}
	for _, number := range numbers {
		v.List = append(v.List, int(number))
	}
	if v.Free = given == "free"; given != nil && !v.Free && numbers == nil {
		t.refuse(key, `an integer, a list of integers, or "free"`)
	}
	return v
}

func (t *table) table(key string) *table {
	values := typed(t, key, map[string]any{}, "a table, such as ["+key+"]", nil)
	return &table{prefix: t.prefix + key + ".", values: values, problems: t.problems}
}

// scalars returns the whole table, in which every value must be one that a strategy can take.
func (t *table) scalars() map[string]any {
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		x, isReal := t.values[key].(float64)
		if protocol.NewValue(t.values[key]) == nil || isReal && math.IsNaN(x) {
			t.refuse(key, "a number, a string, true or false")
		}
	}
	return t.values
}

func (t *table) tables(key string) (all []*table) {
	given := t.get(key)
	list, ok := given.([]map[string]any)
	if !ok {
		if list = listOf[map[string]any](given); list == nil && given != nil {
			t.refuse(key, "tables with double brackets: [["+key+"]]")
		}
	}
	for i, values := range list {
		all = append(all, &table{prefix: fmt.Sprintf("%s[%d].", key, i+1), values: values, problems: t.problems})
	}
	return all
}
