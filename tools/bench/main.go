//go:build linux

// Command bench prints the figures of docs/performance.md. Run it through `make bench`.
package main

import (
	"bytes"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"syscall"
	"time"

	"polarsearch/core/boolfn"
)

// The programs under test.
var search, m4ri string

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: bench SEARCH M4RI")
	}
	if os.Args[1] == childCommand {
		child(os.Args[2])
		return
	}
	search, m4ri = os.Args[1], os.Args[2]
	info := must(os.ReadFile("/proc/cpuinfo"))
	fmt.Printf("%s, with %s\n", regexp.MustCompile(`model name\s*: (.*)|$`).FindSubmatch(info)[1], must(boolfn.Instructions()))
	transform()
	ranks()
	cores()
	hunt()
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// balanced returns the same random balanced function on every call.
func balanced(n int) *boolfn.Func {
	f := boolfn.New(n)
	for _, x := range rand.New(rand.NewPCG(1, uint64(n))).Perm(1 << n)[:1<<(n-1)] {
		f.Flip(uint32(x))
	}
	return f
}

// cpuOf returns the mean processor time of a call, over a second or so of calls.
func cpuOf(fn func()) time.Duration {
	used := func() time.Duration {
		var usage syscall.Rusage
		must(0, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	fn()
	began, calls := used(), 0
	for batch := 1; used()-began < time.Second; batch *= 2 {
		for range batch {
			fn()
		}
		calls += batch
	}
	return (used() - began) / time.Duration(calls)
}

// A usage is what a finished command took, with its children.
type usage struct {
	output    []byte
	cpu, wall time.Duration
}

func run(input string, env []string, words ...string) usage {
	cmd := exec.Command(words[0], words[1:]...)
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Env, cmd.Stderr = bytes.NewBufferString(input), append(os.Environ(), env...), &stderr
	began := time.Now()
	output, err := cmd.Output()
	if err != nil {
		log.Fatalf("%v: %v\n%s", words, err, &stderr)
	}
	return usage{output, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), time.Since(began)}
}

func short(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}
