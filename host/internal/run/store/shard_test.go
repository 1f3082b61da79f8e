package store

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestEachWalkerIsInOneShard(t *testing.T) {
	const count = 3
	for walker := range 10 {
		owners := 0
		for index := range count {
			if (Shard{Index: index, Count: count}).Has(walker) {
				owners++
			}
		}
		if owners != 1 || !(Shard{}).Has(walker) {
			t.Errorf("walker %d is in %d shards, or not in the whole run", walker, owners)
		}
	}
}

func TestOnlyBegunShardsOfTheExactNameAreListed(t *testing.T) {
	dir := t.TempDir()
	_, err := Shards(dir)
	if !errors.Is(err, ErrNoRun) {
		t.Errorf("an empty folder gives %v, want ErrNoRun", err)
	}

	names := []string{"shard-10-of-12", "shard-2-of-12", "shard-03-of-12", "shard-4-of-12.old", "shard-12-of-12"}
	for _, name := range names {
		must(t, os.Mkdir(filepath.Join(dir, name), 0o777))
		must(t, os.WriteFile(filepath.Join(dir, name, HeaderFile), nil, 0o666))
	}
	must(t, os.Mkdir(filepath.Join(dir, "shard-5-of-12"), 0o777))

	got, err := Shards(dir)
	must(t, err)
	want := []Shard{{Index: 2, Count: 12}, {Index: 10, Count: 12}}
	if !slices.Equal(got, want) {
		t.Errorf("the shards are %v, want %v", got, want)
	}
}

func TestAFolderFitsOnlyItsOwnRun(t *testing.T) {
	dir := t.TempDir()
	first := Shard{Index: 0, Count: 2}
	second := Shard{Index: 1, Count: 2}
	f, err := Open(dir, smallPlan(t, 1, first), false)
	must(t, err)
	f.Close()

	must(t, Fits(dir, smallPlan(t, 1, second)))
	wantError(t, Fits(dir, smallPlan(t, 2, second)), "another config or seed")
	wantError(t, Fits(dir, smallPlan(t, 1, Shard{Index: 1, Count: 3})), "it holds shard 0/2, not shard 1/3")
	wantError(t, Fits(first.Path(dir), smallPlan(t, 1, second)), "it holds shard 0/2, not shard 1/2")
	wantError(t, Fresh(dir), "it already holds a run")
}

func TestANewRunOverwritesNoFileOfTheUser(t *testing.T) {
	must(t, Fresh(folderWith(t, "notes.txt", "mine")))
	wantError(t, Fresh(folderWith(t, "best.hex", "mine")), "would overwrite its best.hex")
}
