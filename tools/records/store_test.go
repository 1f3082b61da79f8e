package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"polarsearch/core/family"
)

// runWith returns a folder whose best.json holds a result of n = 10.
func runWith(t *testing.T, nonlinearity int, require family.Requirements) string {
	data, err := json.Marshal(record{Hex: "ab", N: 10, Nonlinearity: nonlinearity, Require: require})
	if err != nil {
		t.Fatal(err)
	}
	run := t.TempDir()
	if err := os.WriteFile(filepath.Join(run, "best.json"), data, 0o666); err != nil {
		t.Fatal(err)
	}
	return run
}

func TestOnlyAResultThatBelongsAndIsNoWorseIsStored(t *testing.T) {
	dir := t.TempDir()
	if err := store(dir, "n10", runWith(t, 490, goodTable.require)); err != nil {
		t.Fatal(err)
	}

	for _, c := range []struct{ name, run, want string }{
		{"n10", runWith(t, 492, oaiTable.require), "this table needs"},
		{"n10", runWith(t, 492, resilientTable.require), "this table needs"},
		{"n10", runWith(t, 488, goodTable.require), "the record n10 has 490"},
		{"n11", runWith(t, 492, goodTable.require), "n = 10, not 11"},
		{"oai/n9", runWith(t, 492, oaiTable.require), "no table has"},
		{"n10", t.TempDir(), "has no best.json"},
	} {
		if err := store(dir, c.name, c.run); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q in it", err, c.want)
		}
	}

	kept, err := readRecord(dir, "n10")
	if err != nil || kept.Nonlinearity != 490 {
		t.Errorf("the record is now %+v (%v)", kept, err)
	}
	hex, err := os.ReadFile(filepath.Join(dir, "n10.hex"))
	if err != nil || string(hex) != "ab\n" {
		t.Errorf("its table is %q (%v)", hex, err)
	}
}

func TestARecordInTheWrongTableIsNotPublished(t *testing.T) {
	dir := runWith(t, 492, oaiTable.require)
	if err := os.Rename(filepath.Join(dir, "best.json"), filepath.Join(dir, "n10.json")); err != nil {
		t.Fatal(err)
	}
	if _, err := goodTable.read(dir); err == nil || !strings.Contains(err.Error(), "the record n10: its run required") {
		t.Errorf("got %v", err)
	}
}
