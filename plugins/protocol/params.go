package protocol

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"polarsearch/internal/suggest"
)

// NewValue wraps an int, int64, float64, bool or string. For anything else it returns nil.
func NewValue(v any) *Value {
	switch v := v.(type) {
	case int:
		return NewValue(int64(v))
	case int64:
		return &Value{Kind: &Value_Integer{Integer: v}}
	case float64:
		return &Value{Kind: &Value_Real{Real: v}}
	case bool:
		return &Value{Kind: &Value_Flag{Flag: v}}
	case string:
		return &Value{Kind: &Value_Text{Text: v}}
	}
	return nil
}

// Any returns the int64, float64, bool or string in v, or nil.
func (v *Value) Any() any {
	switch kind := v.GetKind().(type) {
	case *Value_Integer:
		return kind.Integer
	case *Value_Real:
		return kind.Real
	case *Value_Flag:
		return kind.Flag
	case *Value_Text:
		return kind.Text
	}
	return nil
}

// number returns the integer or the real in v, and zero for any other kind.
func (v *Value) number() float64 {
	// The getter of a kind that is not set returns zero.
	return float64(v.GetInteger()) + v.GetReal()
}

// Allowed says in words what the parameter takes, such as "an integer from 1 to 8".
func (p *Param) Allowed() string {
	text := "a string"
	switch p.GetDefaultValue().Any().(type) {
	case int64:
		text = "an integer"
	case float64:
		text = "a number"
	case bool:
		text = "true or false"
	}
	if p.GetLeast() != nil {
		text += fmt.Sprint(" from ", p.GetLeast().Any())
	}
	if p.GetMost() != nil {
		text += fmt.Sprint(" up to ", p.GetMost().Any())
	}
	return text
}

// parse returns a config's value for the parameter, or an error that says what is allowed.
func (p *Param) parse(given any) (*Value, error) {
	v := NewValue(given)

	// A config may write 2 for 2.0.
	_, wantsReal := p.GetDefaultValue().Any().(float64)
	_, isInteger := v.Any().(int64)
	if wantsReal && isInteger {
		v = NewValue(v.number())
	}
	if p.allows(v) {
		return v, nil
	}

	shown := fmt.Sprint(given)
	if text, ok := given.(string); ok {
		shown = fmt.Sprintf("%q", text)
	}
	return nil, fmt.Errorf("params.%s: %s is not allowed; use %s", p.GetName(), shown, p.Allowed())
}

// allows reports whether a value is of the parameter's type, and within its bounds.
func (p *Param) allows(v *Value) bool {
	if reflect.TypeOf(v.Any()) != reflect.TypeOf(p.GetDefaultValue().Any()) {
		return false
	}
	x := v.number()
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return false
	}
	tooSmall := p.GetLeast() != nil && x < p.GetLeast().number()
	tooLarge := p.GetMost() != nil && x > p.GetMost().number()
	return !tooSmall && !tooLarge
}

// Resolve checks the given parameters against the description, and adds the defaults of the rest.
func (d *Description) Resolve(given map[string]any) (map[string]*Value, error) {
	values := map[string]*Value{}
	var names []string
	for _, p := range d.GetParams() {
		names = append(names, p.GetName())
		values[p.GetName()] = p.GetDefaultValue()
	}

	// The names are sorted so that, of several mistakes, the same one is always reported.
	for _, name := range slices.Sorted(maps.Keys(given)) {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("params: %w", suggest.Unknown("parameter", name, names))
		}
		v, err := d.GetParams()[i].parse(given[name])
		if err != nil {
			return nil, err
		}
		values[name] = v
	}
	return values, nil
}

// Serves returns an error if the strategy does not serve the family.
func (d *Description) Serves(family string) error {
	served := d.GetFamilies()
	if len(served) == 0 || slices.Contains(served, family) {
		return nil
	}
	return fmt.Errorf("it cannot search the %s family, only %s", family, strings.Join(served, " and "))
}
