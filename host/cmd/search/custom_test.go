package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// storedCustomRun returns a desk with a copy of the stored custom run in run/, and the files of its two tables.
func storedCustomRun(t *testing.T) (d *desk, tables []string) {
	d = newDesk(t)
	err := os.CopyFS(filepath.Join(d.dir, "run"), os.DirFS("testdata/custom/run"))
	if err != nil {
		t.Fatal(err)
	}

	paths, _ := filepath.Glob(filepath.Join(d.dir, "run/table-*.hex"))
	if len(paths) != 2 {
		t.Fatalf("the run has the tables %q", paths)
	}
	for _, path := range paths {
		tables = append(tables, "run/"+filepath.Base(path))
	}
	return d, tables
}

func TestAStoredCustomRunOpens(t *testing.T) {
	d, _ := storedCustomRun(t)
	stored := d.search("report", "run").Best

	d.run(0, "search", "verify", "run")
	resumed := d.search("--resume", "run", "--rounds", "3").Best
	if *resumed.Nonlinearity < *stored.Nonlinearity || !*resumed.Good {
		t.Errorf("it had %d, and now has %+v", *stored.Nonlinearity, resumed.Report)
	}
}

// flipFirstDigit returns hex that differs in one bit.
func flipFirstDigit(hex string) string {
	const digits = "0123456789abcdef"
	return string(digits[strings.IndexByte(digits, hex[0])^1]) + hex[1:]
}

func TestADamagedTableIsNeverBelieved(t *testing.T) {
	d, tables := storedCustomRun(t)
	for i, name := range tables {
		whole := d.read(name)
		for _, damaged := range []string{flipFirstDigit(whole), d.read(tables[1-i]), whole[:len(whole)/2], ""} {
			d.write(name, damaged)
			for _, args := range [][]string{
				{"search", "--resume", "run"},
				{"search", "report", "run"},
				{"search", "--config", "run/config.toml"},
			} {
				_, stderr := d.run(exitUsage, args...)
				if !strings.Contains(stderr, filepath.Base(name)) {
					t.Errorf("%q does not name %s: %s", args, name, stderr)
				}
			}
			d.run(exitFailed, "search", "verify", "run")
		}

		// Line breaks and capitals make no other function.
		d.write(name, strings.ToUpper(strings.ReplaceAll(whole, "\n", "\r\n")))
		d.run(0, "search", "verify", "run")
	}
}

func TestAResultIsHeldToItsTables(t *testing.T) {
	d, tables := storedCustomRun(t)
	whole := d.read("run/best.json")
	table := strings.TrimSpace(d.read(tables[0]))

	const tablesKey = `"tables": {`
	for want, damaged := range map[string]string{
		"tables: it is damaged, or holds another function": strings.Replace(whole, table, flipFirstDigit(table), 1),
		"its frame names no table":                         strings.Replace(whole, tablesKey, tablesKey+`"x": "00", `, 1),
		"was not given with the frame":                     strings.Replace(whole, `"tables"`, `"gone"`, 1),
	} {
		d.write("alone.json", damaged)
		stdout, _ := d.run(exitFailed, "search", "verify", "alone.json")
		if !strings.Contains(stdout, want) {
			t.Errorf("got %s, want %q", stdout, want)
		}
	}
}
