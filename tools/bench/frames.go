//go:build linux

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"

	"polarsearch/core/boolfn"
)

const manyFrames = `n = 8
rounds = 1
family = { name = "blocks", frames = "frames.jsonl" }
strategy = [{ name = "tabu", steps = 100, walkers = 1 }]
`

// randomFrames returns lines of blocks, each on a balanced base of its own.
func randomFrames(count int) []byte {
	const line = `{"label": "frame %d", "base": %q, ` +
		`"groups": [{"points": "zeros", "flips": 4}, {"points": "ones", "flips": 4}]}` + "\n"

	rng := rand.New(rand.NewPCG(1, 1))
	var lines bytes.Buffer
	for i := range count {
		base := boolfn.New(8)
		for _, x := range rng.Perm(256)[:128] {
			base.Flip(uint32(x))
		}
		fmt.Fprintf(&lines, line, i, base.Hex())
	}
	return lines.Bytes()
}

// frames measures what it takes to start a run on many.
func frames() {
	dir := must(os.MkdirTemp("", "bench"))
	defer os.RemoveAll(dir)
	fmt.Printf("\nFrames of blocks, with one short round at n = 8, with %s\n", usualLevel)
	check(os.WriteFile(dir+"/frames.toml", []byte(manyFrames), 0o644))

	var previous watched
	for i, count := range []int{1000, 10_000, 100_000} {
		check(os.WriteFile(dir+"/frames.jsonl", randomFrames(count), 0o644))
		w := watch("--config", dir+"/frames.toml", "--out", fmt.Sprint(dir, "/", count))
		printGrowth(count, w, previous, i > 0)
		previous = w
	}
}
