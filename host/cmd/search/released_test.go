package main

// These tests hold the program to what its releases accepted, printed and stored. They see only what a
// user sees. testdata/released/README.md describes their files.

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"polarsearch/internal/slow"
)

// releasedData has a folder for each release.
const releasedData = "testdata/released"

// eachReleased runs a parallel test on each file or folder that matches a pattern.
// The pattern begins with the release, so "*" alone gives the folder of each.
func eachReleased(t *testing.T, pattern string, test func(t *testing.T, path string)) {
	t.Helper()
	t.Parallel()
	names, err := fs.Glob(os.DirFS(releasedData), pattern)
	if err != nil {
		t.Fatal(err)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return name == "README.md" })
	if len(names) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}

	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, filepath.Join(releasedData, name))
		})
	}
}

// releasedDesk returns a desk with a copy of a folder.
func releasedDesk(t *testing.T, folder string) *desk {
	t.Helper()
	d := newDesk(t)
	if err := os.CopyFS(d.dir, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	return d
}

// configsDesk returns a desk with a release's configs, and with the files of its frozen plugin.
func configsDesk(t *testing.T, release string) *desk {
	t.Helper()
	d := releasedDesk(t, filepath.Join(release, "configs"))
	plugin := os.DirFS(filepath.Join(release, frozenFolder))
	if err := os.CopyFS(filepath.Join(d.dir, frozenFolder), plugin); err != nil {
		t.Fatal(err)
	}
	return d
}

// releasedLines returns the words of each line of a list, but for comments and blank lines.
func releasedLines(t *testing.T, name string) [][]string {
	t.Helper()
	data, err := os.ReadFile(name)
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
	eachReleased(t, "*", expectFlags)
}

func expectFlags(t *testing.T, release string) {
	d := configsDesk(t, release)
	var command string
	for _, words := range releasedLines(t, filepath.Join(release, "flags.txt")) {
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

// isResolvedAway reports whether a run's config.toml has no need to repeat a key. One key has no effect,
// an even n is written as m, and the keys of a function give way to the name of its copy in the run's folder.
func isResolvedAway(key string) bool {
	isOfFunction := strings.HasPrefix(key, ".family.base.") || strings.HasPrefix(key, ".family.free.")
	return isOfFunction || key == ".n" || key == ".require.balanced"
}

// The configs use every released key between them, follow the path of each strategy, and run the frozen plugin.
func TestReleasedConfigsFindTheSameFunctions(t *testing.T) {
	eachReleased(t, "*/configs/*.toml", func(t *testing.T, path string) {
		release := filepath.Dir(filepath.Dir(path))
		name := filepath.Base(path)
		d := configsDesk(t, release)
		summary, _ := d.run(0, "search", "--config", name, "--out", "run", "--json")
		expectSame[releasedOutcome](t, "the search", summary, d.read(strings.TrimSuffix(name, ".toml")+".json"))

		// Some keys leave no trace in the outcome. The resolved config shows that they were read.
		resolved := releasedSettings(t, d.read("run/config.toml"))
		for key := range releasedSettings(t, d.read(name)) {
			if !resolved[key] && !isResolvedAway(key) {
				t.Errorf("the run's config.toml lacks the released key %s", key)
			}
		}
	})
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

// readMatch returns the content of the one file that matches a pattern.
func (d *desk) readMatch(pattern string) string {
	d.Helper()
	names, err := fs.Glob(os.DirFS(d.dir), pattern)
	if err != nil || len(names) != 1 {
		d.Fatalf("%s matches %q, want one file; error %v", pattern, names, err)
	}
	return d.read(names[0])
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
	slow.Test(t)
	eachReleased(t, "*", expectJSONKeys)
}

func expectJSONKeys(t *testing.T, release string) {
	d := configsDesk(t, release)
	var subject string
	var keys map[string]bool
	for _, words := range releasedLines(t, filepath.Join(release, "json.txt")) {
		var written string
		switch words[0] {
		case "==":
			subject = strings.Join(words[1:], " ")
			keys = map[string]bool{}
		case "$":
			written, _ = d.run(0, words[1:]...)
		case "!":
			written, _ = d.run(1, words[1:]...)
		case "!!":
			written, _ = d.run(2, words[1:]...)
		case "<":
			written = d.readMatch(words[1])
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
	Best releasedFind
}

// A releasedFind is the part of a result that says what was found, and when.
type releasedFind struct {
	Nonlinearity int
	Hex          string
	FoundBy      struct{ Walker, Round, Steps int64 } `json:"found_by"`
}

// expectSame compares the part T of a JSON output with what the release printed in its place.
func expectSame[T any](t *testing.T, what, output, released string) {
	t.Helper()
	var got, want T
	if err := json.Unmarshal([]byte(output), &got); err != nil {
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
	slow.Test(t)
	eachReleased(t, "*/runs/*", func(t *testing.T, folder string) {
		d := releasedDesk(t, folder)
		summary, _ := d.run(0, "search", "report", "run", "--json")
		expectSame[releasedOutcome](t, "the report", summary, d.read("stored.json"))
		d.run(0, "search", "verify", "run")

		for _, words := range releasedLines(t, filepath.Join(folder, "resume.txt")) {
			d.run(0, words...)
		}
		summary, _ = d.run(0, "search", "report", "run", "--json")
		expectSame[releasedOutcome](t, "the resumed run", summary, d.read("resumed.json"))
		d.run(0, "search", "verify", "run")
	})
}

func TestReleasedRecordsVerifyAndAreFoundAgain(t *testing.T) {
	eachReleased(t, "*/records/*.json", func(t *testing.T, path string) {
		d := releasedDesk(t, filepath.Dir(path))
		name := strings.TrimSuffix(filepath.Base(path), ".json")
		d.run(0, "search", "verify", name+".json")

		d.run(0, "search", "--config", name+".toml", "--out", "run")
		expectSame[releasedFind](t, "the record's config", d.read("run/best.json"), d.read(name+".json"))
	})
}

// A releasedAnswer is the part of an evaluation that saved checks settle.
type releasedAnswer struct {
	AlgebraicImmunity int  `json:"algebraic_immunity"`
	FAAGood           bool `json:"faa_good"`
	FAA               []struct{ E, D int }
	Annihilator, Pair struct{ Hex string }
	Annihilators      struct {
		OfF struct{ Basis []string } `json:"of_f"`
	}
}

// A program that ignored the saved files would give the same answer, so it must also say what it took up.
func TestReleasedChecksAreTakenUp(t *testing.T) {
	eachReleased(t, "*/checks/*", func(t *testing.T, folder string) {
		d := releasedDesk(t, folder)
		answer, said := d.run(0, strings.Fields(d.read("resume.txt"))...)
		expectSame[releasedAnswer](t, "the resumed check", answer, d.read("resumed.json"))

		takenUp := d.readMatch("taken-up.txt")
		if !strings.Contains(said, takenUp) || strings.Contains(said, "warning") {
			t.Errorf("the program said\n%sand the release said\n%s", said, takenUp)
		}
	})
}
