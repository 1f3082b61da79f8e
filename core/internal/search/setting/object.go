package setting

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// Fields holds, by its key, a pointer for each value that an object may have.
type Fields map[string]any

// Read reads a JSON object into the fields. So that the text has one meaning, it refuses a key that it does
// not know, and one that is there twice. A key whose value is null counts as missing.
func (f Fields) Read(text []byte) error {
	if !utf8.Valid(text) {
		return errors.New("it is not UTF-8 or UTF-16; save the file as UTF-8")
	}
	if !json.Valid(text) {
		return fmt.Errorf("it is not valid JSON: %w", json.Unmarshal(text, new(any)))
	}

	// The text is valid, so reading its tokens and values cannot fail.
	decoder := json.NewDecoder(bytes.NewReader(text))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return errors.New("it is no object with keys")
	}

	seen := map[string]bool{}
	for decoder.More() {
		token, _ := decoder.Token()
		key, _ := token.(string)
		if f[key] == nil {
			return fmt.Errorf("the key %.40q is not known; the keys are %s", key, strings.Join(slices.Sorted(maps.Keys(f)), ", "))
		}
		if seen[key] {
			return fmt.Errorf("the key %q is there twice; keep one", key)
		}
		seen[key] = true

		if err := readValue(decoder, f[key]); err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return nil
}

func readValue(decoder *json.Decoder, field any) error {
	var text json.RawMessage
	if err := decoder.Decode(&text); err != nil {
		return err
	}

	// Package json would take a null in a list of integers for 0.
	_, isOfIntegers := field.(*[]int)
	hasNull := isOfIntegers && text[0] == '[' && bytes.Contains(text, []byte("null"))
	if hasNull || json.Unmarshal(text, field) != nil {
		return fmt.Errorf("%.40s is not allowed; use %s", []byte(text), wordsOf(field))
	}
	return nil
}

func wordsOf(field any) string {
	switch field.(type) {
	case *int:
		return "an integer"
	case *[]int:
		return "a list of integers"
	case *string, **string:
		return "a string"
	}
	return "a list"
}
