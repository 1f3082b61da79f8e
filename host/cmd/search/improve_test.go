package main

import (
	"encoding/json"
	"math/bits"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/internal/slow"
)

// randomBent returns the bits of a random Maiorana-McFarland function x·π(y) + g(y), of 2m variables.
func randomBent(m int, rng *rand.Rand) string {
	var table strings.Builder
	for _, image := range rng.Perm(1 << m) {
		g := rng.IntN(2)
		for x := range 1 << m {
			table.WriteString(strconv.Itoa((bits.OnesCount(uint(x&image)) + g) % 2))
		}
	}
	return table.String()
}

// twoBentHalves returns the bits of a function of 2m + 1 variables.
func twoBentHalves(m int, rng *rand.Rand) string { return randomBent(m, rng) + randomBent(m, rng) }

// A mark is the nonlinearity that improve must reach from a base, with its defaults.
type mark struct {
	nonlinearity int
	// The base is drawn at random, or else it is what `search construct` writes for these arguments.
	draw      func(m int, rng *rand.Rand) string
	m         int
	construct string
}

var marks = map[string]mark{
	"bent":                {nonlinearity: 484, draw: randomBent, m: 5},
	"two bent halves":     {nonlinearity: 980, draw: twoBentHalves, m: 5},
	"Tu-Deng":             {nonlinearity: 1994, construct: "tu-deng --n 12"},
	"Carlet-Feng":         {nonlinearity: 238, construct: "carlet-feng --n 9 --best"},
	"Patterson-Wiedemann": {nonlinearity: 16250, construct: "patterson-wiedemann"},
}

// reach runs improve as far as the mark. A target only ends a run, and changes nothing before that.
func (m mark) reach(t *testing.T, seed int) {
	d := newDesk(t)
	if m.draw != nil {
		d.write("base.txt", m.draw(m.m, rand.New(rand.NewPCG(uint64(seed), 0))))
	} else {
		table, _ := d.run(0, strings.Fields("search construct "+m.construct)...)
		d.write("base.txt", table)
	}

	d.search("improve", "base.txt", "--out", "run", "--seed", strconv.Itoa(seed), "--target", strconv.Itoa(m.nonlinearity))
	got := d.evaluate("run/best.hex")
	if *got.Nonlinearity < m.nonlinearity || !*got.Good {
		t.Errorf("seed %d: nonlinearity %d, good %v; want a good %d", seed, *got.Nonlinearity, *got.Good, m.nonlinearity)
	}
}

// evaluate computes the criteria of a file, with the immunity by rank.
func (d *desk) evaluate(file string) (r criteria.Report) {
	d.Helper()
	stdout, _ := d.run(0, "search", "eval", file, "--rank", "--json")
	if err := json.Unmarshal([]byte(stdout), &r); err != nil {
		d.Fatal(err)
	}
	return r
}

func TestImproveReachesTheQuickMarks(t *testing.T) {
	slow.Test(t)
	for _, name := range []string{"bent", "two bent halves"} {
		t.Run(name, func(t *testing.T) { marks[name].reach(t, 1) })
	}
}

func TestImproveMendsAwkwardFunctions(t *testing.T) {
	for _, args := range [][]string{
		{"0", "--n", "4"},
		{"1", "--n", "7"},
		{"x0 + x3 + 1", "--n", "6"},
		{"x0*x1*x2*x3*x4", "--n", "5"},
		{"x0 + x1 + x2*x3", "--n", "8", "--resiliency", "1"},
	} {
		d := newDesk(t)
		d.write("f.anf", args[0])
		d.search(append([]string{"improve", "f.anf", "--input", "anf", "--out", "run", "--rounds", "3"}, args[1:]...)...)

		got := d.evaluate("run/best.hex")
		if !got.ShowsGood() && !got.ShowsGoodResilient() {
			t.Errorf("%q gives %+v", args, got)
		}
	}
}

// A stop can come after any line of the log, and the result files then hold the best line so far.
func TestNothingUncheckedTakesThePlaceOfAGoodBase(t *testing.T) {
	d := newDesk(t)
	d.write("c.toml", `n = 8
rounds = 2
require.loop_e = 1
family = { name = "custom", base = { construct = "carlet-feng" }, t = [0, 20] }
strategy = [{ name = "tabu", steps = 200 }]
`)
	d.search("--config", "c.toml", "--out", "run")

	finds := 0
	for line := range strings.Lines(d.read("run/improvements.jsonl")) {
		if !strings.Contains(line, `"strategy":"tabu"`) {
			continue
		}
		finds++
		if !strings.Contains(line, `"good":true`) {
			t.Errorf("this has entered the log: %s", line)
		}
	}
	if finds == 0 {
		t.Error("nothing has beaten the base")
	}
}
