package family

import (
	"reflect"

	"polarsearch/core/internal/search/setting"
)

// Inside core, every setting is a value under a key. The fields of a Spec and of a Space are a thin layer over that:
// each holds the setting of one key, and a setting that has no field is kept beside them.

// fields maps keys to pointers to the fields that hold them.
type fields map[string]any

func (s *Spec) fields() fields {
	return fields{
		"generator": &s.Generator,
		"shift":     &s.Shift,
		"subgroup":  &s.Subgroup,
		"gap":       &s.Gap,
		"f0":        &s.F0,
		"spread":    &s.Spread,
		"half":      &s.Half,
		"t":         &s.T,
		"symmetry":  &s.Symmetry,
		"lines":     &s.Lines,
		"base":      &s.Base,
		"free":      &s.Free,
		"linear":    &s.Linear,
	}
}

func (s *Space) fields() fields {
	return fields{
		"generator": &s.Generator,
		"shift":     &s.Shift,
		"subgroup":  &s.Subgroup,
		"gap":       &s.Gap,
		"f0":        &s.F0,
		"spread":    &s.Spread,
		"half":      &s.Half,
		"t":         &s.T,
		"symmetry":  &s.Symmetry,
		"lines":     &s.Lines,
		"base":      &s.Base,
		"free":      &s.Free,
		"linear":    &s.Linear,
		"keep":      &s.Keep,
		"sample":    &s.Sample,
	}
}

// settings returns the values of all the fields.
func (f fields) settings() setting.Map {
	values := setting.Map{}
	for key, field := range f {
		values[key] = reflect.ValueOf(field).Elem().Interface()
	}
	return values
}

// set stores a value, and reports whether the key has a field of that type.
func (f fields) set(key string, value any) bool {
	if f[key] == nil {
		return false
	}
	field := reflect.ValueOf(f[key]).Elem()
	if field.Type() != reflect.TypeOf(value) {
		return false
	}
	field.Set(reflect.ValueOf(value))
	return true
}
