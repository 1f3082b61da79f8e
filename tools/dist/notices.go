package main

import (
	"bytes"
	"cmp"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
)

// noticesFile is the name that the notices have in an archive and in a wheel.
const noticesFile = "THIRD-PARTY-NOTICES.txt"

const noticesOpening = `The program of polarsearch contains the software of others that is listed here.
Each part is under the terms that follow its name, and those terms apply to that part alone.
`

// An ingredient is software of others in the program: a module, or Go itself.
type ingredient struct {
	name string
	// source says how to get its source code.
	source string
	files  fs.FS
}

var (
	// licenceName matches the path of a licence within a module, and noticeName that of what must go with one.
	licenceName = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying)`)
	noticeName  = regexp.MustCompile(`(?i)^(notice|patents|copyright)`)
)

// statements are what some licences ask a distributor to say, beyond passing their text on.
var statements = []struct{ licence, statement string }{
	{
		licence: "Mozilla Public License",
		statement: "Its Source Code Form is available free of charge, as given above, " +
			"under the terms of the Mozilla Public License.",
	},
	{
		licence: "The FreeType Project LICENSE",
		statement: "It is used under the FreeType License. " +
			"This software is based in part on the work of the FreeType Team (https://freetype.org).",
	},
}

// noticesOf returns the notices for all that a compiled program says it contains.
func noticesOf(program []byte) ([]byte, error) {
	info, err := buildinfo.Read(bytes.NewReader(program))
	if err != nil {
		return nil, err
	}
	goRoot, err := goLine("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	toolchain, err := goIngredient(info.GoVersion, goRoot)
	if err != nil {
		return nil, err
	}

	ingredients := []ingredient{toolchain}
	for _, module := range info.Deps {
		files, err := moduleFiles(module.Path)
		if err != nil {
			return nil, err
		}
		used := cmp.Or(module.Replace, module)
		release := used.Path + "@" + used.Version
		ingredients = append(ingredients, ingredient{
			name:   module.Path + " " + used.Version,
			source: fmt.Sprintf("https://pkg.go.dev/%[1]s, or `go mod download %[1]s`", release),
			files:  files,
		})
	}
	return notices(ingredients)
}

// goIngredient returns Go's runtime and standard library.
func goIngredient(version, goRoot string) (ingredient, error) {
	files := os.DirFS(goRoot)
	_, err := fs.Stat(files, "LICENSE")
	if errors.Is(err, fs.ErrNotExist) {
		// Some package managers move Go's licence out of its folder. The Go project's modules have the same one.
		files, err = moduleFiles("golang.org/x/sys")
	}
	return ingredient{name: "Go " + version, source: "https://go.dev/dl/", files: files}, err
}

func moduleFiles(path string) (fs.FS, error) {
	dir, err := goLine("list", "-m", "-f", "{{.Dir}}", path)
	if err != nil {
		return nil, err
	}
	if dir == "" {
		return nil, fmt.Errorf("%s: its source is not on this machine; run `go mod download`", path)
	}
	return os.DirFS(dir), nil
}

func goLine(args ...string) (string, error) {
	output, err := goCommand(nil, args...)
	return strings.TrimSpace(string(output)), err
}

// notices returns the content of noticesFile. It is an error if an ingredient has no licence.
func notices(ingredients []ingredient) ([]byte, error) {
	text := []byte(noticesOpening)
	for _, i := range ingredients {
		terms, err := termsIn(i.files)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", i.name, err)
		}

		text = fmt.Appendf(text, "\n%s\n%s\nSource: %s\n", strings.Repeat("=", 80), i.name, i.source)
		for _, s := range statements {
			if bytes.Contains(terms, []byte(s.licence)) {
				text = fmt.Appendln(text, s.statement)
			}
		}
		text = append(text, terms...)
	}
	return text, nil
}

// termsIn returns the licences and notices of a module, each under the name of its file.
func termsIn(files fs.FS) ([]byte, error) {
	paths, err := termsFiles(files)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(paths, licenceName.MatchString) {
		return nil, errors.New("it has no licence file, so a program that contains it cannot be passed on")
	}

	var terms []byte
	for _, path := range paths {
		content, err := fs.ReadFile(files, path)
		if err != nil {
			return nil, err
		}
		terms = fmt.Appendf(terms, "\n--- %s ---\n\n%s", path, content)
	}
	return terms, nil
}

// termsFiles lists the files at a module's top that hold its terms, and those in a folder such as licenses/.
func termsFiles(files fs.FS) ([]string, error) {
	var paths []string
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		holdsTerms := licenceName.MatchString(path) || noticeName.MatchString(path)
		if entry.IsDir() && !holdsTerms {
			return fs.SkipDir
		}
		if !entry.IsDir() && holdsTerms && !strings.HasSuffix(path, ".go") {
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}
