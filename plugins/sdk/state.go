package sdk

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
)

// saved is a walker's state on the wire.
type saved[S any] struct {
	Walker walker `json:"walker"`
	State  S      `json:"state"`
}

// checkState refuses a type of which encoding/json would silently drop a part.
// seen holds the types that have been looked at, since a type may contain itself.
func checkState(t reflect.Type, seen map[reflect.Type]bool) error {
	if seen[t] || savesItself(t) {
		return nil
	}
	seen[t] = true

	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return checkState(t.Elem(), seen)
	case reflect.Struct:
		return checkFields(t, seen)
	}
	return nil
}

func checkFields(t reflect.Type, seen map[reflect.Type]bool) error {
	for field := range t.Fields() {
		if field.Tag.Get("json") == "-" {
			continue
		}
		if !field.IsExported() && !field.Anonymous {
			const advice = `begin its name with a capital, or tag it json:"-"`
			return fmt.Errorf("the field %s of %v would be lost between rounds; %s", field.Name, t, advice)
		}
		if err := checkState(field.Type, seen); err != nil {
			return err
		}
	}
	return nil
}

// savesItself reports whether encoding/json leaves the saving of a type to the type's own method.
func savesItself(t reflect.Type) bool {
	pointer := reflect.PointerTo(t)
	return pointer.Implements(reflect.TypeFor[json.Marshaler]()) ||
		pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]())
}
