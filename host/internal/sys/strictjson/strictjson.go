// Package strictjson reads JSON so that it has one meaning, and words its faults for a user.
//
// A key that is there twice is refused, in whatever case it is written. Otherwise a person or
// another program could take one of the values, and this program the other.
package strictjson

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// An Error is a fault at one line of a text.
type Error struct {
	// Line counts from 1.
	Line  int
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Decode reads one JSON value into value, and passes over keys that value lacks.
// Its errors are of type *Error.
func Decode(data []byte, value any) error {
	return decode(data, value, json.MatchCaseInsensitiveNames(true))
}

// DecodeExactly is Decode, but every key must be one of value's, spelt as it is there.
func DecodeExactly(data []byte, value any) error {
	return decode(data, value, json.RejectUnknownMembers(true))
}

func decode(data []byte, value any, option json.Options) error {
	err := json.Unmarshal(data, value, option)
	if err == nil {
		return nil
	}

	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return &Error{Line: lineAt(data, syntax.ByteOffset), Cause: syntaxCause(syntax)}
	}
	if meaning, ok := errors.AsType[*json.SemanticError](err); ok {
		return &Error{Line: lineAt(data, meaning.ByteOffset), Cause: meaningCause(meaning)}
	}
	return &Error{Line: 1, Cause: "it is not valid JSON"}
}

func lineAt(data []byte, offset int64) int {
	before := data[:min(int(offset), len(data))]
	return 1 + bytes.Count(before, []byte("\n"))
}

func syntaxCause(e *jsontext.SyntacticError) string {
	if errors.Is(e.Err, jsontext.ErrDuplicateName) {
		return place(e.JSONPointer) + " is there twice, so the file has two readings; keep one"
	}

	cause := fmt.Sprint("it is not valid JSON: ", e.Err)
	if errors.Is(e.Err, io.ErrUnexpectedEOF) {
		cause = "the JSON ends too soon"
	}
	if e.JSONPointer == "" {
		return cause
	}
	return cause + ", at " + place(e.JSONPointer)
}

func meaningCause(e *json.SemanticError) string {
	where := place(e.JSONPointer)
	if errors.Is(e.Err, json.ErrUnknownName) {
		return where + " is not known"
	}

	// A type that reads itself has a form of its own, and its errors speak of Go's types.
	readsItself := e.GoType == nil || reflect.PointerTo(e.GoType).Implements(reflect.TypeFor[json.Unmarshaler]())
	if readsItself {
		return where + " does not have the form that docs/files.md gives it"
	}

	found := kindNames[e.JSONKind]
	if e.JSONKind == '0' && e.JSONValue != nil {
		found = fmt.Sprintf("%.40s", string(e.JSONValue))
	}
	if found == "" {
		found = "another value"
	}
	return fmt.Sprintf("%s holds %s; it must hold %s", where, found, expected(e.GoType))
}

// place names a value by the keys that lead to it, such as criteria.degree.
func place(pointer jsontext.Pointer) string {
	if pointer == "" {
		return "the file"
	}
	keys := slices.Collect(pointer.Tokens())
	return fmt.Sprintf("the key %.80q", strings.Join(keys, "."))
}

var kindNames = map[jsontext.Kind]string{
	'"': "a string",
	'0': "a number",
	't': "true",
	'f': "false",
	'[': "a list",
	'{': "an object",
}

// expected says in JSON's words what a Go type takes.
func expected(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return expected(t.Elem())
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "a string"
	case reflect.Float32, reflect.Float64:
		return "a number"
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Slice, reflect.Array:
		if t.Elem().Kind() == reflect.Uint8 {
			return "a string in base64"
		}
		return "a list"
	}
	return "an integer"
}
