package main

import (
	"strings"
	"syscall"
	"testing"
)

func TestOfTwoWritersWithLocksOfTheirOwnTheEarlierStops(t *testing.T) {
	t.Parallel()
	d := watched(t)
	d.write("c.toml", "m = 5\nrounds = 1000000\n[[strategy]]\nname = 'annealing'\nsteps = 2000\n")
	first, stderr := d.start("run", "--config", "c.toml", "--workers", "1")

	// The second process then locks a new file, as if it were on a machine with locks of its own.
	d.run(0, "rm", "run/lock")
	second, _, log := d.command("search", "--resume", "run", "--rounds", "3")
	if err := second.Run(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	stored := func() string { return d.read("run/checkpoint.json") + d.read("run/improvements.jsonl") }
	before := stored()

	// The signal has the first one write now, if it has not stopped yet.
	_ = first.Process.Signal(syscall.SIGTERM)
	_ = first.Wait()
	if first.ProcessState.ExitCode() != exitFailed || !strings.Contains(stderr.String(), "taken the run over") {
		t.Errorf("the first ended with %v and said\n%s", first.ProcessState, stderr)
	}
	if stored() != before {
		t.Error("the first wrote over the second's files")
	}
	d.run(0, "search", "verify", "run")
}
