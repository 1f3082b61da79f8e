// Command api holds the exported Go API to that of each release. Run it through `make api`.
//
// The folder released has a folder for each release, with a description of each of its public packages. The
// command describes today's packages in the same way, and has apidiff compare the two. Additions pass.
//
// A description is Go source without bodies, and so stays readable for as long as Go does. That is not
// true of the compiler's export data, which apidiff's own command stores.
package main

import (
	"errors"
	"flag"
	"fmt"
	"go/types"
	"io"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A package's description is the file whose name is its import path and this suffix.
const suffix = ".txt"

func main() {
	module := flag.String("module", "..", "the `folder` of the module to look at")
	stored := flag.String("released", "api/released", "the `folder` that has a folder for each release")
	write := flag.String("write", "", "store the module's descriptions as those of a new `release`")
	flag.Parse()
	log.SetFlags(0)

	today, public, err := load(*module)
	if err != nil {
		log.Fatal(err)
	}
	if *write != "" {
		err = store(filepath.Join(*stored, *write), public)
	} else {
		err = checkAll(*stored, today, os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// load returns the module's packages with all that they import, and those that another module can import.
func load(dir string) (all universe, public []*types.Package, err error) {
	config := &packages.Config{
		Dir:  dir,
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedImports | packages.NeedDeps,
	}
	roots, err := packages.Load(config, "./...")
	if err != nil {
		return nil, nil, err
	}
	if packages.PrintErrors(roots) > 0 {
		return nil, nil, errors.New("the module does not compile")
	}

	all = universe{}
	for p := range packages.Postorder(roots) {
		all[p.PkgPath] = p.Types
	}
	for _, p := range roots {
		onlyTests := p.Types.Scope().Len() == 0
		if p.Name != "main" && !isInternal(p.PkgPath) && !onlyTests {
			public = append(public, p.Types)
		}
	}
	return all, public, nil
}

// store writes the description of each package into dir, which must be new.
func store(dir string, public []*types.Package) error {
	if err := os.Mkdir(dir, 0o777); err != nil {
		return fmt.Errorf("cannot store a new release: %w", err)
	}
	for _, p := range public {
		description, err := describe(p)
		if err != nil {
			return err
		}
		name := filepath.Join(dir, filepath.FromSlash(p.Path())+suffix)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(name, description, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// checkAll checks each release that has a folder in dir, and tells out of those that are kept.
func checkAll(dir string, today universe, out io.Writer) error {
	releases, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	if len(releases) == 0 {
		return fmt.Errorf("%s holds no release", dir)
	}

	var faults []error
	for _, release := range releases {
		faults = append(faults, check(filepath.Join(dir, release.Name()), today, out))
	}
	return errors.Join(faults...)
}

// check compares each description in dir with today's package. Its error lists all that would break a program.
func check(dir string, today universe, out io.Writer) error {
	release := filepath.Base(dir)
	folder := os.DirFS(dir)
	var broken []string
	checked := 0
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		released, err := fs.ReadFile(folder, name)
		if err != nil {
			return err
		}
		found, err := today.breaks(strings.TrimSuffix(name, suffix), released)
		if err != nil {
			return err
		}
		broken = append(broken, found...)
		checked++
		return nil
	})
	if err != nil {
		return fmt.Errorf("%s: %w", dir, err)
	}

	if checked == 0 {
		return fmt.Errorf("%s holds no description", dir)
	}
	if len(broken) > 0 {
		return fmt.Errorf("these changes break programs written against release %s; add and forward instead:\n  %s",
			release, strings.Join(broken, "\n  "))
	}
	fmt.Fprintf(out, "The API of release %s is kept, in %d packages.\n", release, checked)
	return nil
}
