package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"polarsearch/core/boolfn"
	"polarsearch/internal/slow"
)

// oddCustomRun has many of its candidates refused, so that the walkers' states hold witnesses too.
const oddCustomRun = `n = 9
family = { name = "custom", base = "mine.txt", free = "mask.txt", linear = "free" }
strategy = [{ name = "tabu", steps = 40, walkers = 3 }, { name = "annealing", steps = 200 }]
`

// The same holds for blocksRun, whose walkers also rank their frames.
const blocksRun = `n = 7
family = { name = "blocks", frames = "mine.jsonl" }
strategy = [{ name = "tabu", steps = 40, walkers = 3, params = { patience = 10 } }, { name = "descent", steps = 200 }]
`

const groupRun = `n = 7
family = { name = "invariant", group = [{ permutation = [1, 2, 0, 4, 5, 3, 6] }] }
strategy = [{ name = "descent", steps = 200, walkers = 3 }, { name = "tabu", steps = 40 }]
`

// ownRuns holds the configs that rest on a user's own files or group.
var ownRuns = map[string]string{"custom": oddCustomRun, "blocks": blocksRun, "group": groupRun}

// randomFrames returns lines of blocks on 7 variables. Every other has a fixed number of flips.
func randomFrames(count int) string {
	rng := rand.New(rand.NewPCG(1, 1))
	var lines strings.Builder
	for i := range count {
		base := boolfn.New(7)
		inputs := rng.Perm(128)
		for _, x := range inputs[:64] {
			base.Flip(uint32(x))
		}
		points, _ := json.Marshal(slices.Collect(slices.Chunk(inputs[24:104], 2)))
		flips := []string{`"any"`, "20"}[i%2]
		fmt.Fprintf(&lines, `{"base": %q, "groups": [{"points": %s, "flips": %s}]}`+"\n", base.Hex(), points, flips)
	}
	return lines.String()
}

// beginOwnRun runs a config to its end in whole/, and for one round with the given flags.
// Then it removes all the user's files.
func beginOwnRun(t *testing.T, config string, rounds int, flags ...string) *desk {
	d := newDesk(t)
	d.write("c.toml", config)
	d.write("mine.jsonl", randomFrames(6))
	d.write("mine.txt", twoBentHalves(4, rand.New(rand.NewPCG(1, 1))))
	d.write("mask.txt", "1 + x0*x3*x5*x8")

	d.run(0, "search", "--config", "c.toml", "--out", "whole", "--rounds", strconv.Itoa(rounds))
	d.run(0, append([]string{"search", "--config", "c.toml", "--rounds", "1"}, flags...)...)
	for _, name := range []string{"c.toml", "mine.txt", "mask.txt", "mine.jsonl"} {
		if err := os.Remove(filepath.Join(d.dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	return d
}

// walkerStates returns all that the checkpoint in a folder holds of the walkers' paths.
func (d *desk) walkerStates(dir string) []string {
	return regexp.MustCompile(`"state":"[^"]+"`).FindAllString(d.read(dir+"/checkpoint.json"), -1)
}

func killOwnRuns(t *testing.T, kills int) {
	for name, config := range ownRuns {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			killOwnRun(t, config, kills)
		})
	}
}

func killOwnRun(t *testing.T, config string, kills int) {
	const roundsPerKill = 4
	total := kills * roundsPerKill
	d := beginOwnRun(t, config, total, "--out", "broken")

	rng := rand.New(rand.NewPCG(1, 1))
	for kill := range kills {
		cmd, _, stderr := d.command("search", "--resume", "broken", "--rounds", strconv.Itoa(roundsPerKill*(kill+1)))
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(rng.IntN(300)) * time.Millisecond)
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		if cmd.ProcessState.ExitCode() > 0 {
			t.Fatalf("start %d failed: %s", kill, stderr)
		}
	}

	d.run(0, "search", "--resume", "broken", "--rounds", strconv.Itoa(total))
	if got, want := d.read("broken/best.json"), d.read("whole/best.json"); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	if got := d.walkerStates("broken"); got == nil || !reflect.DeepEqual(got, d.walkerStates("whole")) {
		t.Error("the walkers did not end in the same states")
	}
	d.run(0, "search", "verify", "broken")
}

func TestAKilledRunOfAUsersOwnEndsTheSame(t *testing.T) {
	slow.Test(t)
	killOwnRuns(t, 5)
}

func TestTheShardsOfAUsersOwnRunFindTheSame(t *testing.T) {
	for name, config := range ownRuns {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			shardOwnRun(t, config)
		})
	}
}

func shardOwnRun(t *testing.T, config string) {
	const shards = 3
	d := beginOwnRun(t, config, 8, "--out", "split", "--shard", "1/3")
	for shard := range shards {
		d.run(0, "search", "--resume", "split", "--shard", fmt.Sprint(shard, "/", shards), "--rounds", "8")
	}

	got := d.search("report", "split")
	want := d.search("report", "whole")
	findsTheSame := reflect.DeepEqual(got.Best, want.Best) && reflect.DeepEqual(got.Top, want.Top)
	if !got.Finished || got.Best == nil || !findsTheSame {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	for walker, state := range d.walkerStates("whole") {
		inShard := d.walkerStates(fmt.Sprintf("split/shard-%d-of-%d", walker%shards, shards))
		if inShard[walker/shards] != state {
			t.Errorf("walker %d did not end in the same state", walker)
		}
	}
	d.run(0, "search", "verify", "split")
}
