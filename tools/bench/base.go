//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// The parts here set this version beside another, the base. The two take turns, and the least time of
// each counts, because a machine's speed drifts.
const turns = 3

// plain compares the plain Go of the two versions.
func plain() {
	fmt.Println("\nPlain Go against the base's plain Go, on one core")
	for _, call := range []string{"nonlinearity", "spectrum"} {
		if base.probe == "" {
			fmt.Printf("  %s: skipped, since it needs the base's source tree\n", call)
			continue
		}
		for _, n := range transformSizes {
			compareTransforms(call, n, "go")
		}
	}

	const randomSearch = "m = 7\nseed = 1\nrounds = 4\nstrategy = [{ name = 'random', steps = 8000 }]\n"
	compareSearches("`random` on polar at m = 7", randomSearch, "go")
}

func compareTransforms(call string, n int, level string) {
	theirLeast := time.Duration(math.MaxInt64)
	ourLeast := theirLeast
	for range turns {
		theirTime, theirAnswer := base.timeTransform(call, n, level)
		ourTime, ourAnswer := ours.timeTransform(call, n, level)
		if theirAnswer != ourAnswer {
			log.Fatalf("%s at n = %d: the base gives the nonlinearity %d, and we %d", call, n, theirAnswer, ourAnswer)
		}
		theirLeast = min(theirLeast, theirTime)
		ourLeast = min(ourLeast, ourTime)
	}
	fmt.Printf("  %s at n = %d, %s: %s\n", call, n, bothLevels(level), against(ourLeast, theirLeast))
}

// compareSearches runs a config of one strategy with both versions, capped at a level.
func compareSearches(title, config, level string) {
	theirBest := base.timeSearch(config, level)
	ourBest := ours.timeSearch(config, level)
	for range turns - 1 {
		theirBest.keepLeast(base.timeSearch(config, level))
		ourBest.keepLeast(ours.timeSearch(config, level))
	}

	fmt.Printf("  %s, %s:\n", title, bothLevels(level))
	fmt.Printf("    a step: %s\n", against(ourBest.step, theirBest.step))
	fmt.Printf("    the CPU time of the whole run: %s\n", against(ourBest.cpu, theirBest.cpu))
	switch {
	case len(ourBest.finds) == 0:
		fmt.Println("    we found nothing, so the paths were not compared")
	case slices.Equal(ourBest.finds, theirBest.finds):
		fmt.Println("    both found the same functions at the same steps")
	default:
		fmt.Println("    THE PATHS DIFFER")
	}
}

func against(ourTime, theirTime time.Duration) string {
	return fmt.Sprintf("%v against %v, %.1f times as fast", short(ourTime), short(theirTime), ratio(theirTime, ourTime))
}

// bothLevels names the levels that the two versions run when they are capped at limit.
func bothLevels(limit string) string {
	ourLevel := ours.levelUnder(limit)
	switch {
	case base.probe != "":
		return fmt.Sprintf("%s against %s", ourLevel, base.levelUnder(limit))
	case ourLevel == "go":
		return "go against go"
	default:
		return ourLevel + " against a program that does not tell its level"
	}
}

// A timedSearch is what a search took, and the best functions that it found.
type timedSearch struct {
	step, cpu time.Duration
	finds     []find
}

type find struct {
	Walker, Round, Steps int
	SHA256               string
}

func (s *timedSearch) keepLeast(other timedSearch) {
	s.step = min(s.step, other.step)
	s.cpu = min(s.cpu, other.cpu)
}

func (b build) timeSearch(config, level string) timedSearch {
	dir := must(os.MkdirTemp("", "bench"))
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, "config.toml")
	check(os.WriteFile(file, []byte(config), 0o644))

	out := filepath.Join(dir, "run")
	used := run("", onOneCore(level), b.search, "--config", file, "--out", out, "--workers", "1", "--json")
	var summary struct {
		Strategies []struct{ Steps, Seconds float64 }
		Top        []find
	}
	check(json.Unmarshal(used.output, &summary))
	if len(summary.Strategies) != 1 || summary.Strategies[0].Steps == 0 {
		log.Fatalf("%s did not make steps of one strategy with the config\n%s", b.search, config)
	}

	strategy := summary.Strategies[0]
	step := time.Duration(strategy.Seconds / strategy.Steps * float64(time.Second))
	return timedSearch{step: step, cpu: used.cpu, finds: summary.Top}
}
