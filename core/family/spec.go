package family

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"polarsearch/core/internal/search/frame"
)

// A Spec names a frame. Fields that its family does not use are zero.
// docs/families.md gives the frame that each Spec stands for.
type Spec struct {
	Family string `json:"family"`
	// M is ⌊n/2⌋. N is n if that is odd, and else zero, so that a frame has only one name.
	// The method Variables returns n in either case.
	M int `json:"m"`
	N int `json:"n,omitempty"`
	// Generator is the d for which β^d, or α^d on the trivial subgroup, orders the cosets.
	Generator int `json:"generator,omitempty"`
	// Shift is the s of polar, in powers of that generator.
	Shift int `json:"shift,omitempty"`

	// Subgroup is "U" or "trivial", for band.
	Subgroup string `json:"subgroup,omitempty"`
	// Gap is the number of free cosets from band's run of ones to its run of zeros.
	Gap int `json:"gap,omitempty"`
	// F0 is f(0), for band.
	F0 int `json:"f0,omitempty"`

	// Spread is "field", "knuth", "kantor" or "andre", for bent.
	Spread string `json:"spread,omitempty"`
	// Half numbers the half of the spread that is the bent function's support.
	Half int `json:"half,omitempty"`
	// T is the number of inputs at which the base of bent or custom is changed.
	T int `json:"t,omitempty"`
	// Symmetry is the order of a Frobenius map that keeps every member, or zero for none.
	Symmetry int `json:"symmetry,omitempty"`
	// Lines is the number of elements of the spread that take most of the changes, or zero.
	Lines int `json:"lines,omitempty"`

	// Base and Free name the tables of custom, as [TableName] does. Without Free, all inputs may change.
	Base string `json:"base,omitempty"`
	Free string `json:"free,omitempty"`
	// Linear is the a for which custom adds a·x to its base.
	Linear int `json:"linear,omitempty"`

	// Own holds the family's settings that have no field above.
	Own OwnSettings `json:"own,omitempty"`
}

// resolve returns the frame's family, and its name as that family reads it.
func (s Spec) resolve() (*frame.Family, frame.Spec, error) {
	family, err := s.family()
	if err != nil {
		return nil, frame.Spec{}, err
	}
	own, err := s.Own.decode()
	if err != nil {
		return nil, frame.Spec{}, &SpecError{Key: "own", Cause: err.Error()}
	}

	named := frame.Spec{N: s.Variables(), Map: s.fields().settings()}
	for _, name := range slices.Sorted(maps.Keys(own)) {
		// To pass over a setting would be to build another frame than its author meant.
		key, known := findKey(slices.Concat(family.Keys(named.N), family.FrameKeys), name)
		value, fits := decodeSetting(own[name], key.Kind)
		_, hasField := named.Map[name]
		if !known || hasField || !fits {
			cause := fmt.Sprintf("%s has no such setting as %.60q in this release", s.Family, name)
			return nil, frame.Spec{}, &SpecError{Key: "own", Cause: cause}
		}
		named.Map[name] = value
	}
	return family, named, nil
}

// specOf is the inverse of resolve.
func specOf(family *frame.Family, named frame.Spec) Spec {
	s := Spec{Family: family.Name, M: named.M()}
	if named.N%2 == 1 {
		s.N = named.N
	}

	// Zeros are left out, so that a frame has only one name.
	fields := s.fields()
	own := map[string]any{}
	for key, value := range named.Map {
		if !fields.set(key, value) && !reflect.ValueOf(value).IsZero() {
			own[key] = value
		}
	}
	s.Own = encodeOwn(own)
	return s
}

// Words describes the frame briefly, as in "generator β^5". It returns "" if s is of no family.
func (s Spec) Words() string {
	family, named, err := s.resolve()
	if err != nil {
		return ""
	}
	return family.Words(named)
}
