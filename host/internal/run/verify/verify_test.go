package verify

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/store"
)

// copyOfFixtures returns a folder with the record n8 and a finished run, both true.
func copyOfFixtures(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	err := os.CopyFS(dir, os.DirFS("../../../cmd/search/testdata/format1"))
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// edit replaces the first old in a file.
func edit(t *testing.T, path, old, replacement string) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(string(data), old) {
		t.Fatalf("%s lacks %s", path, old)
	}
	err = os.WriteFile(path, []byte(strings.Replace(string(data), old, replacement, 1)), 0o666)
	if err != nil {
		t.Fatal(err)
	}
}

// mismatches returns all that verifying a path finds wrong.
func mismatches(t *testing.T, path string) string {
	t.Helper()
	var all []string
	v := &Verifier{Report: func(o *Outcome) { all = append(all, o.Mismatches...) }}
	err := v.Path(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(all, "\n")
}

func TestTrueFilesHaveNoMismatch(t *testing.T) {
	dir := copyOfFixtures(t)
	for _, name := range []string{"n8.json", "n8.hex", "n8.toml", "run"} {
		if got := mismatches(t, filepath.Join(dir, name)); got != "" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestEveryFalseClaimIsFound(t *testing.T) {
	const log = "run/" + store.LogFile
	for _, c := range []struct{ file, old, replacement, want string }{
		{"n8.json", `"n": 8`, `"n": 9`, "n: claimed 9"},
		{"n8.json", `"weight": 128`, `"weight": 127`, "weight: claimed 127"},
		{"n8.json", `"balanced": true`, `"balanced": false`, "balanced: claimed false"},
		{"n8.json", `"nonlinearity": 116`, `"nonlinearity": 114`, "nonlinearity: claimed 114"},
		{"n8.json", `"degree": 7`, `"degree": 6`, "degree: claimed 6"},
		{"n8.json", `"algebraic_immunity": 4`, `"algebraic_immunity": 3`, "algebraic_immunity: claimed 3"},
		{"n8.json", `"algebraic_immunity": 4`, `"algebraic_immunity": 5`, "no function of 8 variables"},
		{"n8.json", `"e": 2, "d": 5`, `"e": 2, "d": 6`, "d(2): claimed 6"},
		{"n8.json", `"e": 2, "d": 5`, `"e": 2, "d": null, "d_at_least": 6`, "d(2): claimed at least 6"},
		{"n8.json", `"e": 3, "d": 4`, `"e": 4, "d": 4`, "e = 4 is out of range"},
		{"n8.json", `"faa_good": true`, `"faa_good": null`, "good: it does not follow"},
		{"n8.json", `"fast_algebraic_immunity": 7`, `"fast_algebraic_immunity": 8`, "fast_algebraic_immunity: claimed 8"},
		{"n8.json", `"faa":`, `"certificate": {"subgroup": 17, "generator": 1}, "faa":`, "certificate: it does not hold"},
		{"n8.json", `"optimal": false`, `"optimal": true`, "cannot be enumerated"},
		{"n8.json", `x^8 + x^4`, `x^8 + x^5`, "modulus: claimed"},
		{"n8.json", `[100]`, `[101]`, "another function than its hex"},
		{"n8.json", `"faa": true`, `"faa": false`, "other requirements"},
		{"n8.toml", `seed = 1`, `seed = 2`, "another m, seed or family"},

		{"run/best.json", `"seed": 1`, `"seed": 2`, "the log does not list"},
		{"run/best.json", `"round": 1`, `"round": 2`, "the log does not list"},
		{"run/config.toml", `seed = 1`, `seed = 2`, "another config than the run began with"},
		{"run/run.json", `"format": 1`, `"format": 1, "record": 492`, `the key "record" is not known`},
		{log, `"strategy":"annealing"`, `"strategy":"mine"`, `no walker 1 of "mine"`},
		{log, `"final":true`, `"final":true,"refusal":"not FAA-good"`, "refusal: it is"},
		// The second line is one that the third takes the place of.
		{log, `"nonlinearity":490,"degree":9`, `"nonlinearity":490,"degree":8`, "degree: claimed 8"},
		{log, `"nonlinearity":490`, `"nonlinearity":492`, "it gives nonlinearity 490 to the function that has 492"},
	} {
		dir := copyOfFixtures(t)
		edit(t, filepath.Join(dir, c.file), c.old, c.replacement)

		recordOrRun, _, _ := strings.Cut(c.file, "/")
		got := mismatches(t, filepath.Join(dir, recordOrRun))
		if !strings.Contains(got, c.want) {
			t.Errorf("%s with %s: got %q, want %q", c.file, c.replacement, got, c.want)
		}
	}
}

func TestAQuickCheckNeverPassesWhatItLeftOut(t *testing.T) {
	var outcome *Outcome
	v := &Verifier{Quick: true, Report: func(o *Outcome) { outcome = o }}
	err := v.Path(t.Context(), "../../../../records/n18.json")
	if err != nil {
		t.Fatal(err)
	}

	agreed := strings.Join(outcome.Agreed, ", ")
	notChecked := strings.Join(outcome.NotChecked, ", ")
	for _, claim := range []string{"algebraic_immunity", "faa_good"} {
		if strings.Contains(agreed, claim) || !strings.Contains(notChecked, claim) {
			t.Errorf("%s: it agrees to %s, and has not checked %s", claim, agreed, notChecked)
		}
	}
}

func TestRecomputeNamesTheLineOfAFalseFigure(t *testing.T) {
	dir := filepath.Join(copyOfFixtures(t), "run")
	edit(t, filepath.Join(dir, store.LogFile), `"degree":9`, `"degree":8`)
	run, err := history.Read(dir)
	if err != nil {
		t.Fatal(err)
	}

	err = Recompute(t.Context(), run, run.Ledger.Ranked())
	mismatch, ok := errors.AsType[*MismatchError](err)
	if !ok || !strings.HasSuffix(mismatch.Source, "line 1") {
		t.Errorf("got %v", err)
	}
}
