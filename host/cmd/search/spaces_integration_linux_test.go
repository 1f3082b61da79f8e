//go:build integration

package main

import (
	"fmt"
	"math/bits"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
)

func TestIntegrationTheGuideToSpaces(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.env = append(d.env, "POLARSEARCH="+root)
	guide := (&desk{T: t, dir: root}).read("docs/spaces.md")

	// A config's first line is a comment that names its file.
	for _, m := range regexp.MustCompile("(?s)```toml\n(# (\\S+)\n.*?)```").FindAllStringSubmatch(guide, -1) {
		d.write(m[2], m[1])
	}
	var output string
	for _, m := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(guide, -1) {
		stdout, _ := d.run(0, "sh", "-ec", m[1])
		output += stdout
	}

	for _, m := range regexp.MustCompile("(?s)```text\n(.*?)```").FindAllStringSubmatch(guide, -1) {
		if !strings.Contains(output, m[1]) {
			t.Errorf("the commands do not print\n%s\nbut\n%s", m[1], output)
		}
	}
}

func TestIntegrationExactMembersAreKeptByTheirGroup(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		n, nonlinearity int
		group           string
	}{
		{n: 9, nonlinearity: 238, group: "rotation"},
		{n: 10, nonlinearity: 488, group: "dihedral"},
	} {
		d := newDesk(t)
		const config = "n = %d\ntarget = %d\nfamily = { name = 'invariant', group = %q }\nstrategy = [{ name = 'descent' }]"
		d.write("c.toml", fmt.Sprintf(config, c.n, c.nonlinearity, c.group))
		best := d.search("--config", "c.toml").Best
		f, err := boolfn.ParseHex(best.Hex)
		if err != nil || *best.Nonlinearity < c.nonlinearity || !*best.Good {
			t.Fatalf("%s: got %+v, %v", c.group, best, err)
		}

		for x := range f.Support() {
			rotated := (x<<1 | x>>(c.n-1)) & (1<<c.n - 1)
			reflected := bits.Reverse32(x) >> (32 - c.n)
			if f.At(rotated) == 0 || c.group == "dihedral" && f.At(reflected) == 0 {
				t.Fatalf("%s does not keep %s", c.group, best.Hex)
			}
		}
	}
}

func TestIntegrationThePapersFamilyAsBlocks(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	frames, _ := d.run(0, "python3", filepath.Join(root, "configs", "spaces", "polar.py"), "5")
	d.write("polar.jsonl", frames)

	// A strategy in Python takes such frames too.
	d.run(0, "search", "plugin", "new", "pymine", "--lang", "python")
	_, inPython, _ := strings.Cut(d.read("pymine/config.toml"), "[[strategy]]")
	const config = "m = 5\nrounds = 4\nfamily = { name = 'blocks', frames = '../polar.jsonl' }\n" +
		"[[strategy]]\nname = 'tabu'\n[[strategy]]"
	d.write("pymine/config.toml", config+inPython)

	summary := d.search("--config", "pymine/config.toml")
	if *summary.Best.Nonlinearity != 484 || !*summary.Best.Good || summary.Strategies[1].Best == nil {
		t.Errorf("got %+v, by %+v", summary.Best, summary.Strategies)
	}
}
