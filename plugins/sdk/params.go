package sdk

import (
	"cmp"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"polarsearch/plugins/protocol"
)

func paramName(f reflect.StructField) string {
	return cmp.Or(f.Tag.Get("param"), strings.ToLower(f.Name))
}

func describeParams(defaults any) (params []*protocol.Param, err error) {
	v := reflect.ValueOf(defaults)
	if v.Kind() != reflect.Struct {
		return nil, fmt.Errorf("the parameters are a %T; make them a struct", defaults)
	}
	for field, value := range v.Fields() {
		if !field.IsExported() {
			return nil, fmt.Errorf("the parameter %s is not exported; begin its name with a capital", field.Name)
		}
		p := &protocol.Param{Name: paramName(field), Help: field.Tag.Get("help"), DefaultValue: protocol.NewValue(value.Interface())}
		if p.DefaultValue == nil {
			return nil, fmt.Errorf("the parameter %s is a %v; use int, float64, bool or string", field.Name, field.Type)
		}
		if p.Least, err = bound(field, "min"); err != nil {
			return nil, err
		}
		if p.Most, err = bound(field, "max"); err != nil {
			return nil, err
		}
		params = append(params, p)
	}
	return params, nil
}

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
