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
func checkState(t reflect.Type, seen map[reflect.Type]bool) error {
	pointer := reflect.PointerTo(t)
	if seen[t] || pointer.Implements(reflect.TypeFor[json.Marshaler]()) || pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
		return nil
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return checkState(t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if field.Tag.Get("json") == "-" {
				continue
			}
			if !field.IsExported() && !field.Anonymous {
				return fmt.Errorf(`the field %s of %v would be lost between rounds; begin its name with a capital, or tag it json:"-"`, field.Name, t)
			}
			if err := checkState(field.Type, seen); err != nil {
				return err
			}
		}
	}
	return nil
}
