package store

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/criteria"
)

func open(t *testing.T, dir string, resume bool) *Folder {
	t.Helper()
	const text = "m = 4\ntarget = 8\n[[strategy]]\nname = 'random'\nwalkers = 4\n"
	c, err := config.Parse("c.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	specs := []family.Spec{{Family: family.Polar, M: 4, Generator: 1}}
	f, err := Open(dir, &Run{Header: Header{Config: text, Frames: specs}, Config: c, Frames: family.NewList(specs)}, resume)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(f.Close)
	return f
}

func entry(walker int, round int64, nonlinearity int) *Entry {
	return &Entry{Origin: Origin{Walker: walker, Round: round}, Points: []byte("[[0,1,2,3,4,5,6,7,8]]"), Criteria: &criteria.Report{Nonlinearity: &nonlinearity}}
}

func TestRankingAndRecovery(t *testing.T) {
	dir := t.TempDir()
	f := open(t, dir, false)
	refused := entry(0, 3, 9)
	refused.Final, refused.Refusal = true, "not FAA-good"
	// Walker 3 ran ahead, but the target was met in round 3.
	for _, e := range []*Entry{entry(3, 5, 12), entry(2, 3, 8), entry(1, 3, 8), entry(0, 2, 6), entry(3, 1, 6), entry(1, 3, 8), entry(0, 3, 9), refused} {
		if err := f.Log(e); err != nil {
			t.Fatal(err)
		}
	}
	f.Close()
	path := filepath.Join(dir, LogFile)
	whole, _ := os.ReadFile(path)
	if err := os.WriteFile(path, append(whole, `{"format":1,"wal`...), 0o666); err != nil {
		t.Fatal(err)
	}
	var walkers []int
	for _, e := range open(t, dir, true).Ranked() {
		walkers = append(walkers, e.Walker)
	}
	if after, _ := os.ReadFile(path); !reflect.DeepEqual(walkers, []int{1, 2, 3, 0}) || string(after) != string(whole) || strings.Count(string(whole), "\n") != 7 {
		t.Errorf("walkers %v, from the log\n%s", walkers, after)
	}
}

func TestJSONKeepsItsValue(t *testing.T) {
	want := map[string]any{"a": []any{1.0, "x,\n [", map[string]any{"b": "}", "c": []any{}}}, "d": map[string]any{"e": []any{2.0, 3.0}}}
	data, err := JSON(want)
	var got any
	if err != nil || json.Unmarshal(data, &got) != nil || !reflect.DeepEqual(got, any(want)) || !strings.Contains(string(data), `"e": [2, 3]`) {
		t.Errorf("%s (%v)", data, err)
	}
}

// FuzzResult holds that no stored result makes the check of its member panic.
func FuzzResult(f *testing.F) {
	f.Add([]byte(`{"format":1,"frame":{"family":"polar","m":2,"generator":1},"points":[[0,1,2]],"hex":"5372"}`))
	f.Add([]byte(`{"format":1,"frame":{"family":"band","m":3,"generator":1,"subgroup":"U","gap":1,"f0":1},"points":["Dw=="]}`))
	f.Add([]byte(`{"format":1,"frame":{"family":"bent","m":4,"spread":"andre","half":1,"t":12,"symmetry":2,"lines":2},"points":[[0],[1]]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		var r Result
		if decode(data, &r) == nil && (r.Frame.M <= 6 || r.Frame.M > family.MaxM) && r.CheckMember() == nil && len(r.Hex) != 1<<(2*r.Frame.M-2) {
			t.Errorf("%d digits pass at m = %d", len(r.Hex), r.Frame.M)
		}
	})
}
