//go:build linux

// Command bench prints the figures of docs/performance.md. Run it through `make bench`.
package main

import (
	"fmt"
	"log"
	"maps"
	"os"
	"regexp"
	"slices"

	"polarsearch/core/boolfn"
)

// The programs under test.
var search, m4ri string

// parts holds each part of the benchmark by its name, and usualOrder lists them.
var (
	parts = map[string]func(){
		"transform": transform,
		"ranks":     ranks,
		"cores":     cores,
		"hunt":      hunt,
		"walkers":   walkers,
		"python":    python,
	}
	usualOrder = []string{"transform", "ranks", "cores", "hunt", "walkers", "python"}
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: bench SEARCH M4RI [PART...]")
	}
	if os.Args[1] == childCommand {
		child(os.Args[2])
		return
	}
	search = os.Args[1]
	m4ri = os.Args[2]

	wanted := os.Args[3:]
	if len(wanted) == 0 {
		wanted = usualOrder
	}
	for _, name := range wanted {
		if parts[name] == nil {
			log.Fatalf("there is no part %q; the parts are %v", name, slices.Sorted(maps.Keys(parts)))
		}
	}

	fmt.Printf("%s, with %s\n", processorName(), must(boolfn.Instructions()))
	for _, name := range wanted {
		parts[name]()
	}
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
