package records_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/records"
	"polarsearch/host/internal/run/store"
)

var write = flag.Bool("write", false, "make index.json afresh")

const root = "../../../.."

type entry struct {
	records.Record
	Config string `json:"config"`
}

// readFolder returns the entries of the records in the folder records, and in the folders within it.
func readFolder(t *testing.T) []entry {
	var entries []entry
	err := fs.WalkDir(os.DirFS(root), "records", func(path string, _ fs.DirEntry, err error) error {
		if name, isRecord := strings.CutSuffix(path, ".json"); isRecord {
			entries = append(entries, readRecord(t, name))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}

	slices.SortStableFunc(entries, func(a, b entry) int { return a.N - b.N })
	return entries
}

func readRecord(t *testing.T, name string) entry {
	result, err := store.ReadResult(filepath.Join(root, name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(root, name+".toml"))
	if err != nil {
		t.Fatal(err)
	}

	found := ledger.Entry{Criteria: &result.Report}
	record := records.Record{
		Name:         name,
		N:            result.N,
		Nonlinearity: *result.Nonlinearity,
		Family:       result.Frame.Family,
		Require:      result.Require,
		Checked:      found.Passes(result.Require),
		Good:         result.Good,
	}
	return entry{Record: record, Config: strings.ReplaceAll(string(text), "\r\n", "\n")}
}

func TestIndexIsFresh(t *testing.T) {
	want, err := json.MarshalIndent(readFolder(t), "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	if *write {
		err = os.WriteFile("index.json", append(want, '\n'), 0o666)
		if err != nil {
			t.Fatal(err)
		}
	}

	stored, err := os.ReadFile("index.json")
	if err != nil {
		t.Fatal(err)
	}
	stored = bytes.ReplaceAll(stored, []byte("\r\n"), []byte("\n"))
	if !bytes.Equal(bytes.TrimSpace(stored), want) {
		t.Error("index.json does not agree with the folder records; run `make generate`")
	}
}

func TestEachRecordIsTheOnlyOneOfItsKind(t *testing.T) {
	for _, e := range readFolder(t) {
		var alike []string
		for _, r := range records.At(e.N) {
			if r.Require == e.Require {
				alike = append(alike, r.Name)
			}
		}
		if !slices.Equal(alike, []string{e.Name}) {
			t.Errorf("%s: the program has %q for its size and requirements", e.Name, alike)
		}
	}
}

// A summary tells its reader to run these, also where there is no source.
func TestEachConfigNeedsNoOtherFile(t *testing.T) {
	entries := readFolder(t)
	t.Chdir(t.TempDir())

	for _, e := range entries {
		c, err := config.Parse(e.ConfigName(), config.Ready(e.ConfigName()))
		if err != nil {
			t.Fatal(err)
		}
		hasCommand := slices.ContainsFunc(c.Strategies, func(s config.Strategy) bool { return s.Command != nil })
		if c.N != e.N || c.Start != "" || hasCommand {
			t.Errorf("%s has n = %d, the start %q, and a command: %v", e.ConfigName(), c.N, c.Start, hasCommand)
		}
	}
}
