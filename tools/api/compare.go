package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
)

// A universe holds today's packages by their import paths. Both descriptions of a package import
// from it, so that a type's old and new names stand for the same type in both.
type universe map[string]*types.Package

// Import implements types.Importer.
func (u universe) Import(path string) (*types.Package, error) {
	if u[path] == nil {
		return nil, fmt.Errorf("the module no longer has or imports %s", path)
	}
	return u[path], nil
}

// movedInternals imports for a released description. No program can name an internal package, so a type
// of one that the API exposes may move to another, as long as it keeps its name.
type movedInternals struct {
	universe
	// exposer is today's description, which imports the packages of all such types.
	exposer *types.Package
}

// Import implements types.Importer.
func (m movedInternals) Import(path string) (*types.Package, error) {
	if !isInternal(path) {
		return m.universe.Import(path)
	}

	all := types.NewPackage(path, "internal")
	for _, p := range m.exposer.Imports() {
		if !isInternal(p.Path()) {
			continue
		}
		for _, name := range p.Scope().Names() {
			all.Scope().Insert(p.Scope().Lookup(name))
		}
	}
	all.MarkComplete()
	return all, nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// breaks lists the changes to a package that can break a program written against its released description.
func (u universe) breaks(path string, released []byte) ([]string, error) {
	if u[path] == nil {
		return []string{path + ": the package is removed"}, nil
	}

	current, err := describe(u[path])
	if err != nil {
		return nil, err
	}
	after, faults, err := read(u, path, current)
	if err != nil {
		return nil, err
	}
	if len(faults) > 0 {
		return nil, fmt.Errorf("today's %s cannot be described: %s", path, faults[0])
	}

	before, lost, err := read(movedInternals{universe: u, exposer: after}, path, released)
	if err != nil {
		return nil, err
	}

	var broken []string
	for _, fault := range lost {
		broken = append(broken, fmt.Sprintf("%s: the released API needs what is gone: %s", path, fault))
	}
	for _, change := range apidiff.Changes(before, after).Changes {
		if !change.Compatible {
			broken = append(broken, fmt.Sprintf("%s: %s", path, change.Message))
		}
	}
	return broken, nil
}

// read turns a description into a package. The faults are its type errors, such as a name that is gone.
func read(from types.Importer, path string, description []byte) (p *types.Package, faults []string, err error) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path+suffix, description, parser.SkipObjectResolution)
	if err != nil {
		return nil, nil, err
	}

	config := types.Config{
		Importer:         from,
		IgnoreFuncBodies: true,
		Error: func(err error) {
			fault := err.(types.Error).Msg //nolint:errorlint // The checker documents this type.
			if !slices.Contains(faults, fault) {
				faults = append(faults, fault)
			}
		},
	}
	// The error that Check returns is the first of the faults.
	p, _ = config.Check(path, files, []*ast.File{file}, nil)
	return p, faults, nil
}
