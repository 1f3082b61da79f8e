//go:build linux

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"time"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

// childCommand starts this program again, as the instruction level is fixed at its start.
const childCommand = "immunity"

const oneCore = "GOMAXPROCS=1"

// child prints the time of AI by rank, with an annihilator as its witness.
func child(size string) {
	f := balanced(must(strconv.Atoi(size)))
	took := cpuOf(func() {
		ai, _, err := immunity.Algebraic(context.Background(), f, immunity.Options{})
		check(err)
		_, err = immunity.Annihilator(context.Background(), f, ai, immunity.Options{})
		check(err)
	})
	fmt.Print(took)
}

// balanced returns the same random balanced function on every call.
func balanced(n int) *boolfn.Func {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	support := rng.Perm(1 << n)[:1<<(n-1)]

	f := boolfn.New(n)
	for _, x := range support {
		f.Flip(uint32(x))
	}
	return f
}

var transformSizes = []int{14, 16, 20}

func transform() {
	fmt.Println("\nFrom packed table to nonlinearity, on one core")
	for _, level := range levels() {
		for _, n := range transformSizes {
			took, _ := ours.timeTransform("nonlinearity", n, level)
			fmt.Printf("  %s, n = %d: %v\n", level, n, short(took))
		}
	}
}

// timeTransform returns the time of one of the probe's calls, and the nonlinearity that it gave.
func (b build) timeTransform(call string, n int, level string) (took time.Duration, nonlinearity int) {
	output := run("", onOneCore(level), b.probe, call, fmt.Sprint(n)).output
	must(fmt.Sscan(string(output), &took, &nonlinearity))
	return took, nonlinearity
}

// bestOfM4RI returns its fastest routine on both evaluation matrices, and that time.
func bestOfM4RI(n int) (name string, best time.Duration) {
	f := balanced(n)
	table := make([]byte, 1<<n)
	for x := range table {
		table[x] = byte('0' + f.At(uint32(x)))
	}
	output := run(string(table), []string{"OMP_NUM_THREADS=1"}, m4ri, fmt.Sprint(n)).output

	for line := range strings.Lines(string(output)) {
		routine, seconds, _ := strings.Cut(strings.TrimSpace(line), " ")
		took := must(time.ParseDuration(seconds + "s"))
		if name == "" || took < best {
			name = routine
			best = took
		}
	}
	return name, best
}

func ranks() {
	for _, n := range []int{14, 16} {
		name, theirs := bestOfM4RI(n)
		fmt.Printf("\nRanks at n = %d, in CPU time on one core\n", n)
		fmt.Printf("  M4RI, %s on both matrices: %v\n", name, short(theirs))

		show := func(what string, ours time.Duration) {
			fmt.Printf("  %s: %v, %.1f times as fast\n", what, short(ours), ratio(theirs, ours))
		}
		for _, level := range levels() {
			output := run("", onOneCore(level), os.Args[0], childCommand, fmt.Sprint(n)).output
			show("AI with a witness, with "+level, must(time.ParseDuration(string(output))))
		}
		whole := run(balanced(n).Hex(), []string{oneCore}, search, "eval", "-")
		show("all of `search eval`, with "+usualLevel, whole.cpu)
	}
}

func cores() {
	fmt.Printf("\nTwo cores against one at n = 18, in wall time, with %s\n", usualLevel)
	for _, criteria := range []string{"ai", "faa-good", "ai,faa,fai"} {
		wall := func(cores int) time.Duration {
			env := []string{fmt.Sprint("GOMAXPROCS=", cores)}
			return run(balanced(18).Hex(), env, search, "eval", "-", "--criteria", criteria).wall
		}
		one := wall(1)
		two := wall(2)
		fmt.Printf("  `search eval --criteria %s`: %v and %v, %.2f times\n",
			criteria, short(one), short(two), ratio(one, two))
	}
}
