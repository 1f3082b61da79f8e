package store

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/ledger"
)

// lineOf returns an entry as a log holds it.
func lineOf(t *testing.T, e *ledger.Entry) string {
	t.Helper()
	e.Format = 1
	line, err := json.Marshal(e)
	must(t, err)
	return string(line) + "\n"
}

// folderWith returns a new folder that holds one file.
func folderWith(t *testing.T, name, content string) string {
	t.Helper()
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	return dir
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v, want one with %q", err, words)
	}
}

func TestALogCutAnywhereKeepsItsWholeLines(t *testing.T) {
	first := lineOf(t, findOfRound(1))
	second := lineOf(t, findOfRound(2))

	for _, kept := range []int{0, 1, len(second) / 2, len(second) - 1} {
		dir := t.TempDir()
		f, _ := writer(t, dir)
		f.Close()
		must(t, os.WriteFile(filepath.Join(dir, LogFile), []byte(first+second[:kept]), 0o666))

		f, _ = writer(t, dir)
		must(t, f.Append(findOfRound(3)))
		if got := loggedRounds(t, dir); !slices.Equal(got, []int64{1, 3}) {
			t.Errorf("after %d bytes of a torn line, the log has the rounds %v, want 1 and 3", kept, got)
		}
	}
}

func TestADamagedLineIsNamed(t *testing.T) {
	good := lineOf(t, findOfRound(1))
	withoutFigure := lineOf(t, &ledger.Entry{Criteria: &criteria.Report{}})

	for line, want := range map[string]string{
		"{\n":                                 "line 3: the JSON ends too soon",
		"{}\n":                                "line 3: it has no format version",
		`{"format": 1}` + "\n":                "line 3: it is damaged: it has no criteria",
		`{"format": 2, "walker": "a"}` + "\n": "line 3: it has format version 2",
		withoutFigure:                         "line 3: it is damaged: it has no nonlinearity",
	} {
		_, err := ReadProgress(folderWith(t, LogFile, good+"\n"+line))
		wantError(t, err, want)
	}
}

func TestAnUnknownKeyIsPassedOverAndNoted(t *testing.T) {
	good := lineOf(t, findOfRound(1))
	withClaim := `{"bent": true,` + lineOf(t, findOfRound(2))[1:]

	progress, err := ReadProgress(folderWith(t, LogFile, good))
	must(t, err)
	must(t, progress.UnknownKey)

	progress, err = ReadProgress(folderWith(t, LogFile, good+withClaim+withClaim))
	must(t, err)
	wantError(t, progress.UnknownKey, "line 2: ")
	wantError(t, progress.UnknownKey, "bent")
	if len(progress.Entries) != 3 {
		t.Errorf("%d lines are read, want 3", len(progress.Entries))
	}
}

func TestAFinalLineWithoutNonlinearityTakesThatOfItsFind(t *testing.T) {
	final := findOfRound(1)
	final.Final = true
	final.Criteria.Nonlinearity = nil

	progress, err := ReadProgress(folderWith(t, LogFile, lineOf(t, findOfRound(1))+lineOf(t, final)))
	must(t, err)
	if got := progress.Entries[1].Nonlinearity(); got != 112 {
		t.Errorf("its nonlinearity is %d, want 112", got)
	}
}
