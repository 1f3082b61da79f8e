package main

import (
	"bytes"
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// hiddenPrefix turns the name of an unexported type that the API exposes into an exported one. Programs
// can use such a type's fields, as in tabu.Strategy.Defaults.Tenure, so it is held to the release too.
const hiddenPrefix = "Unexported_"

// A describer writes the exported API of a package as Go source without bodies.
//
// Left to itself, apidiff calls a type that has moved behind an alias "changed", and looks no further.
// Two rules make such a move invisible, and leave any loss in plain sight:
//
//   - An alias is written out as the type that it stands for, with its fields and methods.
//   - Every mention of a type is qualified, even in its own package, and so means today's type of that name.
type describer struct {
	body    bytes.Buffer
	imports map[string]*types.Package // by the name that qualifies them
	hidden  []types.Object            // the unexported types that have been mentioned
}

// describe returns the description of a package.
func describe(p *types.Package) ([]byte, error) {
	d := &describer{imports: map[string]*types.Package{}}
	for _, name := range p.Scope().Names() {
		if object := p.Scope().Lookup(name); object.Exported() {
			d.declare(name, object)
		}
	}
	// The list grows if one hidden type mentions another.
	for i := 0; i < len(d.hidden); i++ {
		d.declare(hiddenPrefix+d.hidden[i].Name(), d.hidden[i])
	}

	var source bytes.Buffer
	fmt.Fprintf(&source, "// The exported API of %s, as tools/api describes it. DO NOT EDIT.\n\n", p.Path())
	fmt.Fprintf(&source, "package %s\n\n", p.Name())
	for _, name := range slices.Sorted(maps.Keys(d.imports)) {
		fmt.Fprintf(&source, "import %s %q\n", name, d.imports[name].Path())
	}
	source.Write(d.body.Bytes())

	formatted, err := format.Source(source.Bytes())
	if err != nil {
		return nil, fmt.Errorf("%s cannot be described: %w", p.Path(), err)
	}
	return formatted, nil
}

func (d *describer) printf(format string, args ...any) {
	fmt.Fprintf(&d.body, format, args...)
}

func (d *describer) declare(name string, object types.Object) {
	d.printf("\n")
	switch object := object.(type) {
	case *types.Const:
		d.declareConstant(name, object)
	case *types.Var:
		d.printf("var %s %s\n", name, d.mention(object.Type()))
	case *types.Func:
		d.printf("func %s%s\n", name, d.signature(object.Type()))
	case *types.TypeName:
		d.declareType(name, types.Unalias(object.Type()))
	}
}

func (d *describer) declareConstant(name string, c *types.Const) {
	value := c.Val().ExactString()
	basic := c.Type().Underlying().(*types.Basic)
	if basic.Info()&types.IsFloat != 0 {
		// The exact value is an integer or a fraction, which Go would divide as integers.
		value = "1.0 * " + value
	}
	if basic.Info()&types.IsUntyped != 0 {
		d.printf("const %s = %s\n", name, value)
		return
	}
	d.printf("const %s %s = %s\n", name, d.mention(c.Type()), value)
}

func (d *describer) declareType(name string, t types.Type) {
	named, ok := t.(*types.Named)
	if !ok {
		d.printf("type %s = %s\n", name, d.mention(t))
		return
	}

	declared, receiver := d.withTypeParams(name, named)
	if fields, ok := named.Underlying().(*types.Struct); ok {
		d.declareStruct(declared, fields)
	} else {
		d.printf("type %s %s\n", declared, d.mention(named.Underlying()))
	}

	// A pointer has all the methods, and none if the type is an interface.
	onValue := types.NewMethodSet(named)
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		object := method.Obj()
		if !object.Exported() {
			continue
		}
		star := "*"
		if onValue.Lookup(object.Pkg(), object.Name()) != nil {
			star = ""
		}
		d.printf("func (%s%s) %s%s\n", star, receiver, object.Name(), d.signature(object.Type()))
	}
}

// withTypeParams returns a type's name as it stands in its declaration, and in a method's receiver.
func (d *describer) withTypeParams(name string, t *types.Named) (declared, receiver string) {
	generic := t.TypeParams().Len() > 0 && t.TypeArgs().Len() == 0
	if !generic {
		return name, name
	}

	var constrained, bare []string
	for param := range t.TypeParams().TypeParams() {
		constrained = append(constrained, param.Obj().Name()+" "+d.mention(param.Constraint()))
		bare = append(bare, param.Obj().Name())
	}
	return name + "[" + strings.Join(constrained, ", ") + "]", name + "[" + strings.Join(bare, ", ") + "]"
}

// declareStruct leaves out the unexported fields. All that a program can tell of them
// is whether they keep the struct from being compared with ==.
func (d *describer) declareStruct(name string, s *types.Struct) {
	d.printf("type %s struct {\n", name)
	canCompare := true
	for field := range s.Fields() {
		switch {
		case field.Embedded():
			d.printf("%s\n", d.mention(field.Type()))
		case field.Exported():
			d.printf("%s %s\n", field.Name(), d.mention(field.Type()))
		case !types.Comparable(field.Type()):
			canCompare = false
		}
	}
	if !canCompare {
		d.printf("_ func() // Unexported fields keep it from being compared.\n")
	}
	d.printf("}\n")
}

// signature returns the parameters and results of a function.
func (d *describer) signature(t types.Type) string {
	return strings.TrimPrefix(d.mention(t), "func")
}

// unexportedName matches a qualified name that is not exported, such as tabu.params.
var unexportedName = regexp.MustCompile(`\b\w+\.[a-z_]\w*`)

// mention returns the source that refers to a type, and notes what that source needs.
func (d *describer) mention(t types.Type) string {
	return unexportedName.ReplaceAllStringFunc(types.TypeString(t, d.qualify), func(qualified string) string {
		qualifier, name, _ := strings.Cut(qualified, ".")
		object := d.imports[qualifier].Scope().Lookup(name)
		if !slices.Contains(d.hidden, object) {
			d.hidden = append(d.hidden, object)
		}
		return hiddenPrefix + name
	})
}

// qualify returns the name under which the description imports a package.
func (d *describer) qualify(p *types.Package) string {
	name := p.Name()
	for d.imports[name] != nil && d.imports[name] != p {
		name += "_"
	}
	d.imports[name] = p
	return name
}
