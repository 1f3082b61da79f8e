//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"polarsearch/core/immunity"
)

// childCommand starts this program again, as the instruction level is fixed at its start.
const childCommand = "immunity"

const oneCore = "GOMAXPROCS=1"

// child prints the time of AI by rank, with an annihilator as its witness.
func child(size string) {
	f := balanced(must(strconv.Atoi(size)))
	fmt.Print(cpuOf(func() {
		ai, _, err := immunity.Algebraic(context.Background(), f, immunity.Options{})
		must(immunity.Annihilator(context.Background(), f, must(ai, err), immunity.Options{}))
	}))
}

func transform() {
	fmt.Println("\nFrom packed table to nonlinearity")
	for _, n := range []int{14, 16, 20} {
		f := balanced(n)
		fmt.Printf("  n = %d: %v\n", n, short(cpuOf(func() { f.Nonlinearity() })))
	}
}

// bestOfM4RI returns its fastest routine on both evaluation matrices, and that time.
func bestOfM4RI(n int) (name string, best time.Duration) {
	f, table := balanced(n), make([]byte, 1<<n)
	for x := range table {
		table[x] = byte('0' + f.At(uint32(x)))
	}
	for line := range strings.Lines(string(run(string(table), []string{"OMP_NUM_THREADS=1"}, m4ri, fmt.Sprint(n)).output)) {
		routine, seconds, _ := strings.Cut(strings.TrimSpace(line), " ")
		if took := must(time.ParseDuration(seconds + "s")); name == "" || took < best {
			name, best = routine, took
		}
	}
	return name, best
}

func ranks() {
	for _, n := range []int{14, 16} {
		name, theirs := bestOfM4RI(n)
		fmt.Printf("\nRanks at n = %d, in CPU time on one core\n  M4RI, %s on both matrices: %v\n", n, name, short(theirs))
		show := func(what string, ours time.Duration) {
			fmt.Printf("  %s: %v, %.1f times as fast\n", what, short(ours), float64(theirs)/float64(ours))
		}
		for _, level := range []string{"avx512", "avx2", "go"} {
			output := run("", []string{oneCore, "POLARSEARCH_CPU=" + level}, os.Args[0], childCommand, fmt.Sprint(n)).output
			show("AI with a witness, at most "+level, must(time.ParseDuration(string(output))))
		}
		show("all of `search eval`", run(balanced(n).Hex(), []string{oneCore}, search, "eval", "-").cpu)
	}
}

func cores() {
	fmt.Println("\nTwo cores against one at n = 18, in wall time")
	for _, criteria := range []string{"ai", "faa-good", "ai,faa,fai"} {
		wall := func(cores int) time.Duration {
			return run(balanced(18).Hex(), []string{fmt.Sprint("GOMAXPROCS=", cores)}, search, "eval", "-", "--criteria", criteria).wall
		}
		one, two := wall(1), wall(2)
		fmt.Printf("  `search eval --criteria %s`: %v and %v, %.2f times\n", criteria, short(one), short(two), float64(one)/float64(two))
	}
}
