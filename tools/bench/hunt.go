//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
)

func hunt() {
	dir := must(os.MkdirTemp("", "bench"))
	defer os.RemoveAll(dir)

	two := watch("--config", "configs/m7.toml", "--out", dir+"/two", "--workers", "2", "--json")
	one := run("", nil, search, "--config", "configs/m7.toml", "--out", dir+"/one", "--workers", "1")

	// With one step a round, what is left is the start, the calls and the checks, on both sides.
	resolved := must(os.ReadFile(dir + "/two/config.toml"))
	idle := regexp.MustCompile(`steps = \d+`).ReplaceAll(resolved, []byte("steps = 1"))
	check(os.WriteFile(dir+"/idle.toml", idle, 0o644))
	calls := run("", nil, search, "--config", dir+"/idle.toml", "--out", dir+"/idle", "--workers", "2")

	fmt.Printf("\nconfigs/m7.toml, with %s: %v on two workers, %v of CPU time, %d MB in all\n",
		usualLevel, short(two.wall), short(two.cpu), two.megabytes)
	fmt.Printf("  two workers against one: %.2f times\n", ratio(one.wall, two.wall))
	fmt.Printf("  the host, its checks included: %.1f%% of the CPU time\n", 100*ratio(two.hostCPU, two.cpu))
	fmt.Printf("  host and plugins, on the same calls with one step each: %.1f%%\n", 100*ratio(calls.cpu, two.cpu))
	showSwap(two.output)
}

// showSwap sets the steps of kloosterman, as a search's JSON gives them, beside a whole transform.
func showSwap(output []byte) {
	var summary struct {
		Strategies []struct {
			Name           string
			Steps, Seconds float64
		}
	}
	check(json.Unmarshal(output, &summary))

	f := balanced(14)
	whole := cpuOf(func() { f.Nonlinearity() })
	for _, s := range summary.Strategies {
		if s.Name != "kloosterman" {
			continue
		}
		step := s.Seconds / s.Steps
		fmt.Printf("  kloosterman prices a swap in %.1fns, %.0f times as fast as a transform of %v\n",
			1e9*step, whole.Seconds()/step, short(whole))
	}
}

// manyWalkers is a search that is all bookkeeping: each walker draws one member in each round.
const manyWalkers = "m = 4\nrounds = 2\nstrategy = [{ name = 'random', steps = 1, walkers = %d }]\n"

func walkers() {
	dir := must(os.MkdirTemp("", "bench"))
	defer os.RemoveAll(dir)
	fmt.Printf("\nWalkers, with two rounds of one step each at m = 4, with %s\n", usualLevel)

	var previous watched
	for i, count := range []int{800, 8000, 80_000} {
		config := fmt.Sprintf("%s/%d.toml", dir, count)
		check(os.WriteFile(config, fmt.Appendf(nil, manyWalkers, count), 0o644))
		w := watch("--config", config, "--out", fmt.Sprint(dir, "/", count), "--workers", "2")
		printGrowth(count, w, previous, i > 0)
		previous = w
	}
}

// printGrowth prints what a search of some size has taken, and how many times as much as a smaller one.
func printGrowth(size int, w, previous watched, hasPrevious bool) {
	fmt.Printf("  %d: %v of CPU time, %d MB", size, short(w.cpu), w.megabytes)
	if hasPrevious {
		fmt.Printf("; %.1f and %.1f times as much", ratio(w.cpu, previous.cpu), ratio(w.megabytes, previous.megabytes))
	}
	fmt.Println()
}
