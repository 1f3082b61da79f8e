package main

import (
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"polarsearch/internal/slow"
)

var repeatable = map[string]string{
	"polar": "m = 6\nrounds = 6\n[[strategy]]\nname = 'random'\nsteps = 200\n[[strategy]]\nname = 'annealing'\nsteps = 3000\n" +
		"[[strategy]]\nname = 'kloosterman'\nsteps = 20000\nwalkers = 3\n",
	"band":   "m = 5\nrounds = 6\n[family]\nname = 'band'\n[[strategy]]\nname = 'tabu'\nsteps = 100\nwalkers = 3\n[[strategy]]\nname = 'annealing'\nsteps = 3000\n",
	"bent":   "m = 6\nrounds = 6\n[family]\nname = 'bent'\nsymmetry = 6\nkeep = 4\n[[strategy]]\nname = 'tabu'\nsteps = 50\nwalkers = 3\n[[strategy]]\nname = 'annealing'\nsteps = 50\n",
	"target": "m = 7\nrounds = 100\ntarget = 8060\n[[strategy]]\nname = 'annealing'\nsteps = 4000\nwalkers = 3\n[[strategy]]\nname = 'random'\nsteps = 2\nwalkers = 3\n",
}

func TestNothingAboutTheMachineReachesTheResult(t *testing.T) {
	slow.Test(t)
	for name, config := range repeatable {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := newDesk(t)
			d.write("c.toml", config)
			want := d.search("--config", "c.toml", "--workers", "1")
			same := func(how string, args ...string) {
				if got := d.search(args...); !reflect.DeepEqual(got.Best, want.Best) || !reflect.DeepEqual(got.Top, want.Top) {
					t.Errorf("%s: got %+v, want %+v", how, got.Top, want.Top)
				}
			}
			for _, level := range []string{"go", "avx2", "avx512"} {
				d.env = []string{"POLARSEARCH_CPU=" + level}
				same(level, "--config", "c.toml", "--workers", "2")
			}
			for _, count := range []int{1, 2, 5} {
				out := fmt.Sprint("split", count)
				for i := range count {
					d.run(0, "search", "--config", "c.toml", "--out", out, "--shard", fmt.Sprint(i, "/", count))
				}
				same(out, "report", out)
			}
			// In band every seed starts from the same function, and a short search may end alike.
			if other := d.search("--config", "c.toml", "--seed", "2"); name != "band" && reflect.DeepEqual(other.Top, want.Top) {
				t.Error("the seed changes nothing")
			}
		})
	}
}

// A change that moves these results changes what a strategy does: raise its version, and find the records again.
func TestSmallRecordsAreFoundAgain(t *testing.T) {
	for _, n := range []int{6, 8, 10} {
		findRecordAgain(t, fmt.Sprint("records/n", n))
	}
}

// findRecordAgain runs the config of the record whose files have the given path in the source, without their endings.
func findRecordAgain(t *testing.T, name string) {
	d := newDesk(t)
	source := &desk{T: t, dir: root}
	d.run(0, "search", "--config", filepath.Join(root, name+".toml"), "--out", "run")
	if found := d.read("run/best.hex"); found == "" || found != source.read(name+".hex") {
		t.Errorf("%s: the config finds another function", name)
	}
}
