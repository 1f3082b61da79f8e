package main

// These tests hold the program to what its release accepted, printed and stored. They see only what a
// user sees. testdata/released/README.md describes their files.

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

const releasedData = "testdata/released"

// releasedDesk returns a desk with a copy of one folder of the release's files.
func releasedDesk(t *testing.T, folder string) *desk {
	t.Helper()
	d := newDesk(t)
	if err := os.CopyFS(d.dir, os.DirFS(filepath.Join(releasedData, folder))); err != nil {
		t.Fatal(err)
	}
	return d
}

// releasedNames returns the names of the release's files that match a pattern.
func releasedNames(t *testing.T, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(releasedData, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	var names []string
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	return names
}

// releasedLines returns the words of each line of a list, but for comments and blank lines.
func releasedLines(t *testing.T, name string) [][]string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(releasedData, name))
	if err != nil {
		t.Fatal(err)
	}
	var lines [][]string
	for line := range strings.Lines(string(data)) {
		if words := strings.Fields(line); len(words) > 0 && words[0] != "#" {
			lines = append(lines, words)
		}
	}
	if len(lines) == 0 {
		t.Fatalf("%s lists nothing", name)
	}
	return lines
}

func TestReleasedFlagsAreAccepted(t *testing.T) {
	t.Parallel()
	d := releasedDesk(t, "configs")
	var command string
	for _, words := range releasedLines(t, "flags.txt") {
		switch words[0] {
		case "$":
			d.run(0, words[1:]...)
		case "search":
			// An unknown command gets the help of its parent, so look at whose help it is.
			command = strings.Join(words, " ")
			help, _ := d.run(0, append(words, "--help")...)
			if !strings.Contains(help, "Usage:\n  "+command+" ") {
				t.Errorf("the released command `%s` is gone", command)
			}
		default:
			// With --help the program reads its flags and does no work.
			cmd, _, stderr := d.command(slices.Concat(strings.Fields(command), []string{"--help"}, words)...)
			if err := cmd.Run(); err != nil {
				t.Errorf("`%s` no longer accepts a released flag: %s", command, stderr)
			}
		}
	}
}

// releasedLeaves calls visit with the path and the value of all that is in a JSON or TOML value, at any depth.
// The elements of a list share one path.
func releasedLeaves(path string, value any, visit func(path string, value any)) {
	visit(path, value)
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			releasedLeaves(path+"."+key, inner, visit)
		}
	case []any:
		for _, inner := range value {
			releasedLeaves(path+"[]", inner, visit)
		}
	case []map[string]any:
		for _, inner := range value {
			releasedLeaves(path+"[]", inner, visit)
		}
	}
}

// releasedSettings returns the keys of a config.
func releasedSettings(t *testing.T, config string) map[string]bool {
	t.Helper()
	var values map[string]any
	if err := toml.Unmarshal([]byte(config), &values); err != nil {
		t.Fatal(err)
	}
	keys := map[string]bool{}
	releasedLeaves("", values, func(path string, _ any) { keys[path] = true })
	return keys
}

// The configs use every released key between them, and run the frozen plugin on each family.
func TestReleasedConfigsFindTheSameFunctions(t *testing.T) {
	for _, name := range releasedNames(t, "configs/*.toml") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := releasedDesk(t, "configs")
			summary, _ := d.run(0, "search", "--config", name, "--out", "run", "--json")
			expectOutcome(t, "the search", summary, d.read(strings.TrimSuffix(name, ".toml")+".json"))

			// Some keys leave no trace in the outcome. The resolved config shows that they were read.
			resolved := releasedSettings(t, d.read("run/config.toml"))
			for key := range releasedSettings(t, d.read(name)) {
				hasNoEffect := key == ".require.balanced"
				if !resolved[key] && !hasNoEffect {
					t.Errorf("the run's config.toml lacks the released key %s", key)
				}
			}
		})
	}
}

// addJSONKeys notes each key in a stream of JSON values, as its path and as its path with its type.
func addJSONKeys(keys map[string]bool, text string) error {
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		var value any
		err := decoder.Decode(&value)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		releasedLeaves("", value, func(path string, value any) {
			keys[path] = true
			keys[path+" "+jsonTypeName(value)] = true
		})
	}
}

func jsonTypeName(value any) string {
	switch value.(type) {
	case bool:
		return "boolean"
	case float64:
		return "number"
	case string:
		return "string"
	case []any:
		return "list"
	case map[string]any:
		return "object"
	}
	return "null"
}

func TestReleasedJSONKeysAreWritten(t *testing.T) {
	t.Parallel()
	d := releasedDesk(t, "configs")
	var subject string
	var keys map[string]bool
	for _, words := range releasedLines(t, "json.txt") {
		var written string
		switch words[0] {
		case "==":
			subject = strings.Join(words[1:], " ")
			keys = map[string]bool{}
		case "$":
			written, _ = d.run(0, words[1:]...)
		case "!":
			written, _ = d.run(1, words[1:]...)
		case "<":
			written = d.read(words[1])
		default:
			if !keys[words[0]] {
				t.Errorf("%s lacks the released JSON key %s", subject, words[0])
			} else if !keys[strings.Join(words, " ")] {
				t.Errorf("in %s, the released JSON key %s is no longer of type %s", subject, words[0], words[1])
			}
		}
		if err := addJSONKeys(keys, written); err != nil {
			t.Fatalf("%s: %v", words, err)
		}
	}
}

// A releasedOutcome is the part of a summary that shows which path a search took.
type releasedOutcome struct {
	Finished   bool
	Strategies []struct {
		Name                string
		Best, Rounds, Steps int64
	}
	Best struct {
		Nonlinearity int
		Hex          string
		FoundBy      struct{ Walker, Round, Steps int64 } `json:"found_by"`
	}
}

// expectOutcome compares a summary with what the release printed in its place.
func expectOutcome(t *testing.T, what, summary, released string) {
	t.Helper()
	var got, want releasedOutcome
	if err := json.Unmarshal([]byte(summary), &got); err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	if err := json.Unmarshal([]byte(released), &want); err != nil {
		t.Fatalf("what the release gave for %s: %v", what, err)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s gives\n%+v\nand the release gave\n%+v", what, got, want)
	}
}

func TestReleasedRunsOpenAndResume(t *testing.T) {
	for _, name := range releasedNames(t, "runs/*") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := releasedDesk(t, filepath.Join("runs", name))
			summary, _ := d.run(0, "search", "report", "run", "--json")
			expectOutcome(t, "the report", summary, d.read("stored.json"))
			d.run(0, "search", "verify", "run")

			for _, words := range releasedLines(t, filepath.Join("runs", name, "resume.txt")) {
				d.run(0, words...)
			}
			summary, _ = d.run(0, "search", "report", "run", "--json")
			expectOutcome(t, "the resumed run", summary, d.read("resumed.json"))
			d.run(0, "search", "verify", "run")
		})
	}
}
