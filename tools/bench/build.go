//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// A build is one version of polarsearch.
type build struct {
	search string
	// probe is the command of ./probe, built on this version. It is empty if there is only the program.
	probe string
}

// probeIn builds the probe on the source in tree, beside the program under test.
func probeIn(tree, name string) string {
	source := must(filepath.Abs("tools/bench/probe/main.go"))
	return compile(tree, source, name)
}

func compile(tree, source, name string) string {
	program := must(filepath.Abs(filepath.Join(filepath.Dir(search), name)))
	run("", nil, "go", "build", "-C", tree, "-buildvcs=false", "-o", program, source)
	return program
}

// buildAt returns the version at a path, which is a source tree or a program.
func buildAt(path string) build {
	if !must(os.Stat(path)).IsDir() {
		return build{search: must(filepath.Abs(path))}
	}
	return build{
		search: compile(path, "./host/cmd/search", "base-search"),
		probe:  probeIn(path, "base-probe"),
	}
}

// onOneCore returns the environment of a process that has one core, and no instructions above a level.
func onOneCore(level string) []string { return []string{oneCore, "POLARSEARCH_CPU=" + level} }

// levelUnder returns the level that the build runs when it is capped at limit.
func (b build) levelUnder(limit string) string {
	return strings.TrimSpace(string(run("", onOneCore(limit), b.probe).output))
}

// levels returns the levels that this processor runs, the widest first. It says which of the others it skips.
func levels() []string {
	all := []string{"go"}
	switch runtime.GOARCH {
	case "amd64":
		all = []string{"avx512", "avx2", "go"}
	case "arm64":
		all = []string{"neon", "go"}
	}

	var present []string
	for _, level := range all {
		if ours.levelUnder(level) == level {
			present = append(present, level)
		} else {
			fmt.Printf("  %s: skipped, since this processor lacks it\n", level)
		}
	}
	return present
}
