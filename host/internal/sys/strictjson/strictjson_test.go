package strictjson

import (
	"testing"

	"polarsearch/core/family"
)

type sample struct {
	Size   *int                `json:"size"`
	Known  struct{ Name bool } `json:"known"`
	Points family.Choice       `json:"points"`
}

func TestAnErrorNamesTheKeyAndTheLine(t *testing.T) {
	const twice = " is there twice, so the file has two readings; keep one"
	for text, want := range map[string]string{
		"{\"size\": 1,\n\"size\": 2}":        `line 2: the key "size"` + twice,
		"{\"size\": 1,\n\"SIZE\": 2}":        `line 2: the key "SIZE"` + twice,
		`{"size": 1, "\u0073ize": 2}`:        `line 1: the key "size"` + twice,
		`{"size": 1, "ſize": 2}`:             `line 1: the key "ſize"` + twice,
		`{"other": {"a": 1, "a": 2}}`:        `line 1: the key "other.a"` + twice,
		"{\n\n\"size\": \"1\"}":              `line 3: the key "size" holds a string; it must hold an integer`,
		`{"size": 1.5}`:                      `line 1: the key "size" holds 1.5; it must hold an integer`,
		`{"known": {"Name": []}}`:            `line 1: the key "known.Name" holds a list; it must hold true or false`,
		`{"known": true}`:                    `line 1: the key "known" holds true; it must hold an object`,
		"{\"size\": 1,\n\"points\": [[{}]]}": `line 2: the key "points" does not have the form that docs/files.md gives it`,
		`[]`:                                 `line 1: the file holds a list; it must hold an object`,
		"{\n\"size\":":                       `line 2: the JSON ends too soon, at the key "size"`,
		"{}\n{}":                             `line 2: it is not valid JSON: invalid character '{' after top-level value`,
	} {
		err := Decode([]byte(text), new(sample))
		if err == nil || err.Error() != want {
			t.Errorf("%s:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestOnlyAnExactReadingRefusesOtherKeys(t *testing.T) {
	for text, want := range map[string]string{
		`{"size": 3, "note": 1}`: `line 1: the key "note" is not known`,
		`{"Size": 3}`:            `line 1: the key "Size" is not known`,
	} {
		var s sample
		err := Decode([]byte(text), &s)
		if err != nil || *s.Size != 3 {
			t.Errorf("%s: got %+v, %v", text, s, err)
		}

		err = DecodeExactly([]byte(text), &s)
		if err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
