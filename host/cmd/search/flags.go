package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/slurm"
	"polarsearch/host/internal/store"
	"polarsearch/internal/suggest"
)

// A checked is a flag that refuses a bad value as it is parsed.
type checked[T any] struct {
	value *T
	kind  string
	parse func(string) (T, error)
	shown string // the default, for the help
}

func (c *checked[T]) String() string { return c.shown }
func (c *checked[T]) Type() string   { return c.kind }

func (c *checked[T]) Set(s string) (err error) {
	*c.value, err = c.parse(s)
	return err
}

func intFlag[T int | int64](cmd *cobra.Command, value *T, name string, least, most T, usage string) {
	flag := &checked[T]{value: value, kind: "N", parse: func(s string) (T, error) {
		v, err := strconv.ParseInt(s, 10, 64)
		if err != nil || v < int64(least) || v > int64(most) {
			return 0, fmt.Errorf("use an integer from %d to %d", least, most)
		}
		return T(v), nil
	}}
	if *value != 0 {
		flag.shown = fmt.Sprint(*value)
	}
	cmd.Flags().Var(flag, name, usage)
}

func timeFlag(cmd *cobra.Command, value *time.Duration, name, usage string) {
	flag := &checked[time.Duration]{value: value, kind: "D", parse: func(s string) (time.Duration, error) {
		if d, err := time.ParseDuration(s); err == nil && d > 0 {
			return d, nil
		}
		return 0, errors.New("use a time such as 90s, 30m or 48h")
	}}
	if *value != 0 {
		flag.shown = value.String()
	}
	cmd.Flags().Var(flag, name, usage)
}

func choiceFlag(cmd *cobra.Command, value *string, name string, valid []string, usage string) {
	cmd.Flags().Var(&checked[string]{value: value, kind: "NAME", shown: *value, parse: func(s string) (string, error) {
		if !slices.Contains(valid, s) {
			return "", suggest.Unknown(name, s, valid)
		}
		return s, nil
	}}, name, usage+": "+strings.Join(valid, ", "))
}

func parseShard(s string) (store.Shard, error) {
	index, count, _ := strings.Cut(s, "/")
	i, errI := strconv.Atoi(index)
	n, errN := strconv.Atoi(count)
	if errI != nil || errN != nil || i < 0 || i >= n || n > store.MaxShards {
		return store.Shard{}, fmt.Errorf("use I/N with 0 ≤ I < N ≤ %d, such as 0/4", store.MaxShards)
	}
	return store.Shard{Index: i, Count: n}, nil
}

// resources are the flags that bound a computation.
type resources struct {
	workers int
	memory  int64
}

func (r *resources) register(cmd *cobra.Command) {
	r.memory = criteria.DefaultMemory
	intFlag(cmd, &r.workers, "workers", 1, 4096, "cores to use (default: all, or those that Slurm gave)")
	cmd.Flags().Var(&checked[int64]{value: &r.memory, kind: "SIZE", shown: humanize.IBytes(criteria.DefaultMemory), parse: func(s string) (int64, error) {
		if size, err := humanize.ParseBytes(s); err == nil && size >= 1e6 && size < 1<<60 {
			return int64(size), nil
		}
		return 0, errors.New("use a size of 1MB or more, such as 500MB or 16GiB")
	}}, "max-memory", "leave out a check that needs more memory than this")
}

func (r *resources) cores() int { return cmp.Or(r.workers, slurm.Cores(), runtime.GOMAXPROCS(0)) }

func (r *resources) options(meter *progress.Meter) immunity.Options {
	// Without this, the garbage of one large step is still there during the next.
	debug.SetMemoryLimit(max(r.memory, 1<<30))
	return immunity.Options{Workers: r.cores(), MaxMemory: r.memory, Progress: meter.Step}
}

// arguments checks their number, and says what is expected.
func arguments(least, most int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("`%s` takes %s; see `%[1]s --help`", cmd.CommandPath(), what)
		}
		return nil
	}
}

func printText(cmd *cobra.Command, s string) error {
	_, err := io.WriteString(cmd.OutOrStdout(), s)
	return failed(err)
}

func printJSON(cmd *cobra.Command, value any) error {
	data, err := store.JSON(value)
	if err != nil {
		return failed(err)
	}
	return printText(cmd, string(data))
}
