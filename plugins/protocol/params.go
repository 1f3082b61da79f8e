package protocol

import (
	"fmt"
	"maps"
	"math"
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
		return &Value{Kind: &Value_Integer{v}}
	case float64:
		return &Value{Kind: &Value_Real{v}}
	case bool:
		return &Value{Kind: &Value_Flag{v}}
	case string:
		return &Value{Kind: &Value_Text{v}}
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

func (v *Value) number() float64 { return float64(v.GetInteger()) + v.GetReal() }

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

func (p *Param) parse(given any) (*Value, error) {
	v := NewValue(given)
	_, wantReal := p.GetDefaultValue().Any().(float64)
	if _, isInteger := v.Any().(int64); wantReal && isInteger {
		v = NewValue(v.number())
	}
	x := v.number()
	if fmt.Sprintf("%T", v.Any()) != fmt.Sprintf("%T", p.GetDefaultValue().Any()) || math.IsNaN(x) || math.IsInf(x, 0) ||
		p.GetLeast() != nil && x < p.GetLeast().number() || p.GetMost() != nil && x > p.GetMost().number() {
		shown := fmt.Sprint(given)
		if text, ok := given.(string); ok {
			shown = fmt.Sprintf("%q", text)
		}
		return nil, fmt.Errorf("params.%s: %s is not allowed; use %s", p.GetName(), shown, p.Allowed())
	}
	return v, nil
}

// Resolve checks the given parameters against the description, and adds the defaults of the rest.
func (d *Description) Resolve(given map[string]any) (map[string]*Value, error) {
	values := map[string]*Value{}
	var names []string
	for _, p := range d.GetParams() {
		names, values[p.GetName()] = append(names, p.GetName()), p.GetDefaultValue()
	}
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
	if len(d.GetFamilies()) > 0 && !slices.Contains(d.GetFamilies(), family) {
		return fmt.Errorf("it cannot search the %s family, only %s", family, strings.Join(d.GetFamilies(), " and "))
	}
	return nil
}
