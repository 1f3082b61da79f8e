package family

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"polarsearch/core/internal/search/setting"
)

// OwnSettings are values by their keys, held as the text of a JSON object such as
// {"width":3}, or as "" if there are none. A map would keep a Spec from being compared.
// The text has its keys in order and no spaces, so that equal settings have equal texts.
type OwnSettings string

// encodeOwn takes values of the types that a setting.Map holds.
func encodeOwn[V any](values map[string]V) OwnSettings {
	if len(values) == 0 {
		return ""
	}
	// All of those have a JSON form, and a map's keys are written in order.
	text, _ := json.Marshal(values)
	return OwnSettings(text)
}

// decode returns the text of each setting.
func (s OwnSettings) decode() (map[string]json.RawMessage, error) {
	if s == "" {
		return nil, nil
	}
	var texts map[string]json.RawMessage
	if json.Unmarshal([]byte(s), &texts) != nil {
		return nil, fmt.Errorf("%.60s is not a JSON object", s)
	}
	return texts, nil
}

// decodeSetting returns the value that a frame's name has under a key of some kind.
func decodeSetting(text json.RawMessage, kind setting.Kind) (value any, ok bool) {
	switch kind {
	case setting.Integer, setting.Integers:
		number, err := strconv.Atoi(string(text))
		return number, err == nil
	case setting.Word, setting.Function:
		var word string
		err := json.Unmarshal(text, &word)
		return word, err == nil && text[0] == '"'
	case setting.Flag:
		return string(text) == "true", string(text) == "true" || string(text) == "false"
	case setting.Structure:
		return text, true
	}
	return nil, false
}

// MarshalJSON writes the settings as an object.
func (s OwnSettings) MarshalJSON() ([]byte, error) {
	// Package json checks the text, and refuses any that is not valid.
	if strings.HasPrefix(string(s), "{") {
		return []byte(s), nil
	}
	texts, err := s.decode()
	if err != nil {
		return nil, err
	}
	return json.Marshal(texts)
}

// UnmarshalJSON reads an object. Whether a family has such settings shows when its frame is built.
func (s *OwnSettings) UnmarshalJSON(data []byte) error {
	texts, err := OwnSettings(data).decode()
	if err != nil {
		return err
	}
	*s = encodeOwn(texts)
	return nil
}
