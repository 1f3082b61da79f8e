package main

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/slurm"
	"polarsearch/host/internal/sys/memory"
	"polarsearch/host/internal/sys/progress"
)

// resources are the flags that bound a computation. Each is zero unless it was given.
type resources struct {
	workers   int
	maxMemory int64
}

// register adds the flags to a command, which must have its RunE by now.
func (r *resources) register(cmd *cobra.Command) {
	intFlag(cmd, &r.workers, "workers", 1, 4096, "the number of cores to use (default: all, or those that Slurm gave)")
	r.registerMemory(cmd, "leave out a check that needs more memory than this "+
		"(default: most of what the machine, the cgroup or the Slurm allocation has)")
}

// lackOfMemory matches the words of every error that the memory limit causes.
var lackOfMemory = regexp.MustCompile(`needs? about [\d.]+ \w?i?B`)

func (r *resources) registerMemory(cmd *cobra.Command, usage string) {
	cmd.Flags().Var(&checked[int64]{value: &r.maxMemory, parse: parseSize, kind: "SIZE"}, "max-memory", usage)

	// The packages that lack memory know the limit as a number alone, so its origin is added here.
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		err := run(cmd, args)
		if err != nil && lackOfMemory.MatchString(err.Error()) {
			return fmt.Errorf("%w\n%v", err, r.limit())
		}
		return err
	}
}

func parseSize(s string) (int64, error) {
	size, err := humanize.ParseBytes(s)
	if err != nil || size < 1e6 || size >= 1<<60 {
		return 0, errors.New("use a size of 1MB or more, such as 500MB or 16GiB")
	}
	return int64(size), nil
}

func (r *resources) cores() int { return cmp.Or(r.workers, slurm.Cores(), runtime.GOMAXPROCS(0)) }

func (r *resources) limit() memory.Limit {
	if r.maxMemory > 0 {
		return memory.Given(r.maxMemory)
	}
	return memory.Default()
}

// noteLimit says which memory limit has applied. It is for the end of a command that has left work out.
func (r *resources) noteLimit(meter *progress.Meter) { meter.Note("%v", r.limit()) }

func (r *resources) options(meter *progress.Meter) immunity.Options {
	o := r.limits()
	o.Progress = meter.Step
	return o
}

func (r *resources) limits() immunity.Options {
	limit := r.limit()
	debug.SetMemoryLimit(limit.Heap())
	return immunity.Options{Workers: r.cores(), MaxMemory: limit.Bytes}
}
