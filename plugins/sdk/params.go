package sdk

import (
	"cmp"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"polarsearch/plugins/protocol"
)

// paramName returns the name of a parameter in configs.
func paramName(f reflect.StructField) string {
	return cmp.Or(f.Tag.Get("param"), strings.ToLower(f.Name))
}

// describeParams describes each field of the struct that holds a strategy's defaults.
func describeParams(defaults any) ([]*protocol.Param, error) {
	v := reflect.ValueOf(defaults)
	if v.Kind() != reflect.Struct {
		return nil, fmt.Errorf("the parameters are a %T; make them a struct", defaults)
	}

	var params []*protocol.Param
	for field, value := range v.Fields() {
		p, err := describeParam(field, value)
		if err != nil {
			return nil, err
		}
		params = append(params, p)
	}
	return params, nil
}

func describeParam(field reflect.StructField, value reflect.Value) (*protocol.Param, error) {
	if !field.IsExported() {
		return nil, fmt.Errorf("the parameter %s is not exported; begin its name with a capital", field.Name)
	}
	defaultValue := protocol.NewValue(value.Interface())
	if defaultValue == nil {
		return nil, fmt.Errorf("the parameter %s is a %v; use int, float64, bool or string", field.Name, field.Type)
	}

	least, err := bound(field, "min")
	if err != nil {
		return nil, err
	}
	most, err := bound(field, "max")
	if err != nil {
		return nil, err
	}
	return &protocol.Param{
		Name:         paramName(field),
		Help:         field.Tag.Get("help"),
		DefaultValue: defaultValue,
		Least:        least,
		Most:         most,
	}, nil
}

// bound returns the number in a field's tag, or nil if the field has no such tag.
func bound(field reflect.StructField, tag string) (*protocol.Value, error) {
	text, ok := field.Tag.Lookup(tag)
	if !ok {
		return nil, nil
	}
	if i, err := strconv.ParseInt(text, 10, 64); err == nil {
		return protocol.NewValue(i), nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil, fmt.Errorf("the parameter %s has the tag %s:%q; use a number", field.Name, tag, text)
	}
	return protocol.NewValue(x), nil
}

// setParams copies values, which the host has checked, into a pointer to a struct.
func setParams(params any, values map[string]*protocol.Value) error {
	for field, target := range reflect.ValueOf(params).Elem().Fields() {
		given := values[paramName(field)].Any()
		if given == nil {
			continue
		}
		value := reflect.ValueOf(given)
		if !value.CanConvert(field.Type) {
			return fmt.Errorf("the parameter %s is a %v, and was sent a %T", field.Name, field.Type, given)
		}
		target.Set(value.Convert(field.Type))
	}
	return nil
}
