//go:build linux

// Command bench prints the figures of docs/performance.md. Run it through `make bench`.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"

	"polarsearch/core/boolfn"
)

// The programs under test.
var search, m4ri string

// ours is this version, and base is the one that it is compared with.
var ours, base build

// usualLevel is the level of instructions that runs unless a part sets another.
var usualLevel string

// A part is one section of the output.
type part struct {
	name      string
	run       func()
	needsBase bool
}

// parts lists them in their usual order.
var parts = []part{
	{name: "transform", run: transform},
	{name: "ranks", run: ranks},
	{name: "cores", run: cores},
	{name: "hunt", run: hunt},
	{name: "walkers", run: walkers},
	{name: "frames", run: frames},
	{name: "python", run: python},
	{name: "plain", run: plain, needsBase: true},
	{name: "tabu", run: tabu, needsBase: true},
}

func main() {
	log.SetFlags(0)
	basePath := flag.String("base", "", "the source tree or program of another version, to compare with")
	flag.Parse()
	if flag.NArg() < 2 {
		log.Fatal("usage: bench [-base PATH] SEARCH M4RI [PART...]")
	}
	if flag.Arg(0) == childCommand {
		child(flag.Arg(1))
		return
	}
	search = flag.Arg(0)
	m4ri = flag.Arg(1)
	wanted := must(partsNamed(flag.Args()[2:], *basePath != ""))

	ours = build{search: search, probe: probeIn(".", "probe")}
	if *basePath != "" {
		base = buildAt(*basePath)
	}
	usualLevel = must(boolfn.Instructions())

	fmt.Printf("%s, with %s\n", processorName(), usualLevel)
	for _, p := range wanted {
		p.run()
	}
}

// partsNamed returns the parts to run. With no names, those are all that can run.
func partsNamed(names []string, hasBase bool) ([]part, error) {
	cannotRun := func(p part) bool { return p.needsBase && !hasBase }
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(parts), cannotRun), nil
	}

	var known []string
	for _, p := range parts {
		known = append(known, p.name)
	}

	var wanted []part
	for _, name := range names {
		i := slices.Index(known, name)
		if i < 0 {
			return nil, fmt.Errorf("there is no part %q; the parts are %v", name, known)
		}
		if cannotRun(parts[i]) {
			return nil, fmt.Errorf("the part %q compares two versions; give the other one as BASE=PATH", name)
		}
		wanted = append(wanted, parts[i])
	}
	return wanted, nil
}

func processorName() string {
	info := must(os.ReadFile("/proc/cpuinfo"))
	match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info)
	if match == nil {
		return "an unknown processor"
	}
	return string(match[1])
}

// check ends the benchmark at an error, since no figure is worth having after one.
func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
