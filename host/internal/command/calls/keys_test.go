package calls

import (
	"maps"
	"math/big"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/host/internal/command/eval"
	"polarsearch/host/internal/command/report"
)

const resultsFile = "../../../../python/polarsearch/_results.py"

// A class maps each attribute of a Python class to its annotation, with its default if it has one.
type class map[string]string

var (
	classLine     = regexp.MustCompile(`^class (\w+)\((\w+)\):$`)
	attributeLine = regexp.MustCompile(`^    (\w+): (.+)$`)
	className     = regexp.MustCompile(`\w+`)
)

func readClasses(t *testing.T) map[string]class {
	t.Helper()
	data, err := os.ReadFile(resultsFile)
	if err != nil {
		t.Fatal(err)
	}

	classes := map[string]class{}
	var current class
	for line := range strings.Lines(string(data)) {
		line = strings.TrimRight(line, "\r\n")
		if match := classLine.FindStringSubmatch(line); match != nil {
			current = class{}
			maps.Copy(current, classes[match[2]])
			classes[match[1]] = current
		}
		if match := attributeLine.FindStringSubmatch(line); match != nil {
			current[match[1]] = match[2]
		}
	}
	return classes
}

// plainTypes holds the annotations of the types that Python has no class for. The keys of a frame and of
// the requirements are open, since each family and each requirement brings its own.
var plainTypes = map[reflect.Type]string{
	reflect.TypeFor[big.Int]():             "int",
	reflect.TypeFor[map[string]string]():   "dict[str, str]",
	reflect.TypeFor[family.Choice]():       "list[Union[list[int], str]]",
	reflect.TypeFor[family.Spec]():         "dict[str, Any]",
	reflect.TypeFor[family.Requirements](): "dict[str, Any]",
}

// A comparison holds Python's classes to Go's types.
type comparison struct {
	*testing.T
	classes map[string]class
}

// fields returns the fields of a struct by their JSON keys, with those of the structs that it embeds.
func fields(of reflect.Type) map[string]reflect.StructField {
	found := map[string]reflect.StructField{}
	for _, field := range reflect.VisibleFields(of) {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		isEmbedded := field.Anonymous && key == ""
		if isEmbedded || !field.IsExported() || key == "-" {
			continue
		}
		if key == "" {
			key = field.Name
		}
		found[key] = field
	}
	return found
}

func (c comparison) class(name string, of reflect.Type) {
	attributes := c.classes[name]
	keys := fields(of)
	for key := range attributes {
		if _, ok := keys[key]; !ok {
			c.Errorf("%s: %s has %q, which the program does not write", resultsFile, name, key)
		}
	}

	for key, field := range keys {
		// Python raises an error, and gives no result with it. It keeps an S-box's summary apart.
		isNoCriterion := key == "error" || key == "components" || key == "worst"
		if name == "Evaluation" && isNoCriterion {
			continue
		}
		got := attributes[key]
		want := c.attribute(field, got)
		if got != want {
			c.Errorf("%s: %s needs `%s: %s`, and has %q", resultsFile, name, key, want, got)
		}
	}
}

// attribute returns the annotation that a field needs. That which it has names the class, if it takes one.
func (c comparison) attribute(field reflect.StructField, got string) string {
	bare := c.annotation(field.Type, got)
	optional := "Optional[" + bare + "]"
	if strings.Contains(field.Tag.Get("json"), ",omit") {
		return optional + " = None"
	}

	// Go's type does not tell whether a list can be null.
	isList := field.Type.Kind() == reflect.Slice
	if field.Type.Kind() == reflect.Pointer || isList && got == optional {
		return optional
	}
	return bare
}

func (c comparison) annotation(of reflect.Type, got string) string {
	if plain, ok := plainTypes[of]; ok {
		return plain
	}

	switch {
	case of.Kind() == reflect.Pointer:
		return c.annotation(of.Elem(), got)
	case of.Kind() == reflect.Slice:
		return "list[" + c.annotation(of.Elem(), got) + "]"
	case of.Kind() == reflect.Map:
		return "dict[str, Any]"
	case of.Kind() == reflect.Interface:
		return "Any"
	case of.Kind() == reflect.Bool:
		return "bool"
	case of.Kind() == reflect.String:
		return "str"
	case reflect.Zero(of).CanInt() || reflect.Zero(of).CanUint():
		return "int"
	case reflect.Zero(of).CanFloat():
		return "float"
	}

	for _, name := range className.FindAllString(got, -1) {
		if c.classes[name] != nil {
			c.class(name, of)
			return name
		}
	}
	return "<a class for " + of.String() + ">"
}

func TestPythonTypesHaveTheProgramsKeys(t *testing.T) {
	c := comparison{T: t, classes: readClasses(t)}
	c.class("Evaluation", reflect.TypeFor[eval.Result]())
	c.class("Worst", reflect.TypeFor[eval.Worst]())
	c.class("Summary", reflect.TypeFor[report.Summary]())
}
