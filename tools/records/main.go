// Command records writes the tables and the picture of README.md and docs/records.md, from the folder records.
// Run it through `make generate`.
//
// Past n = 16 it takes the choice of the best construction, and the outcome of its check, from constructions.json.
// With -measure it works those out afresh for one n, which takes from seconds to hours.
// With -store it copies a run's result into the folder records; run that through `make record`.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// The paths start from the folder tools, where `go run -C tools` runs.
const (
	root       = ".."
	storedPath = "records/constructions.json"
)

func main() {
	n := flag.Int("measure", 0, "rank and check the constructions of `N` variables, and store the best")
	lastE := flag.Int("e", 0, "with -measure, check FAA only up to this e, and compute no rank for the immunity")
	name := flag.String("store", "", "store the result of a run as the record `NAME`, such as oai/n12")
	run := flag.String("run", "", "with -store, the run's folder")
	flag.Parse()

	var err error
	switch {
	case *n != 0:
		err = measure(context.Background(), *n, *lastE)
	case *name != "":
		err = store(filepath.Join(root, "records"), *name, *run)
	default:
		err = generate(context.Background())
	}
	if err != nil {
		log.Fatal(err)
	}
}

func generate(ctx context.Context) error {
	tables := map[string][]row{}
	for _, t := range allTables {
		rows, err := t.read(filepath.Join(root, "records"))
		if err != nil {
			return err
		}
		tables[t.folder] = rows
	}

	good := tables[goodTable.folder]
	err := addConstructions(ctx, good)
	if err != nil {
		return err
	}
	err = addDobbertin(tables[oaiTable.folder])
	if err != nil {
		return err
	}

	err = rewrite(filepath.Join(root, "README.md"), map[string]string{"distances": distances(good)})
	if err != nil {
		return err
	}
	err = rewrite(filepath.Join(root, "docs", "records.md"), map[string]string{
		"good":          details(good),
		"constructions": constructionDetails(good),
		"resilient":     resilientDetails(tables[resilientTable.folder], good),
		"oai":           oaiDetails(tables[oaiTable.folder]),
	})
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(root, "docs", "records.svg"), []byte(picture(good)), 0o666)
}

// rewrite replaces the generated parts of a page.
func rewrite(path string, parts map[string]string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}

	page := strings.ReplaceAll(string(data), "\r\n", "\n")
	for name, text := range parts {
		page, err = replacePart(page, name, text)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return os.WriteFile(path, []byte(page), 0o666)
}

// replacePart replaces what stands between the two comments that mark a part.
func replacePart(page, name, text string) (string, error) {
	begin := "<!-- make generate writes this: " + name + " -->\n"
	const end = "<!-- end -->\n"

	part := regexp.MustCompile("(?s)" + regexp.QuoteMeta(begin) + ".*?" + end)
	if len(part.FindAllString(page, -1)) != 1 {
		return "", fmt.Errorf("it must have the line %q once, and %q after it", begin, end)
	}
	return part.ReplaceAllLiteralString(page, begin+"\n"+text+"\n"+end), nil
}
