package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/run/store"
	"polarsearch/internal/suggest"
)

// A checked is a flag that refuses a bad value as it is parsed.
type checked[T any] struct {
	value *T
	parse func(string) (T, error)
	// The help calls the value kind, and gives shown as its default.
	kind, shown string
}

func (c *checked[T]) String() string { return c.shown }
func (c *checked[T]) Type() string   { return c.kind }

func (c *checked[T]) Set(s string) (err error) {
	*c.value, err = c.parse(s)
	return err
}

func intFlag[T int | int64](cmd *cobra.Command, value *T, name string, least, most T, usage string) {
	parse := func(s string) (T, error) {
		v, err := strconv.ParseInt(s, 10, 64)
		if err != nil || v < int64(least) || v > int64(most) {
			return 0, fmt.Errorf("use an integer from %d to %d", least, most)
		}
		return T(v), nil
	}

	flag := &checked[T]{value: value, parse: parse, kind: "N"}
	if *value != 0 {
		flag.shown = fmt.Sprint(*value)
	}
	cmd.Flags().Var(flag, name, usage)
}

func timeFlag(cmd *cobra.Command, value *time.Duration, name, usage string) {
	flag := &checked[time.Duration]{value: value, parse: parseTime, kind: "D"}
	if *value != 0 {
		flag.shown = value.String()
	}
	cmd.Flags().Var(flag, name, usage)
}

func parseTime(s string) (time.Duration, error) {
	d, err := time.ParseDuration(s)
	if err != nil || d <= 0 {
		return 0, errors.New("use a time such as 90s, 30m or 48h")
	}
	return d, nil
}

func choiceFlag(cmd *cobra.Command, value *string, name string, valid []string, usage string) {
	parse := func(s string) (string, error) {
		if !slices.Contains(valid, s) {
			return "", suggest.Unknown(name, s, valid)
		}
		return s, nil
	}

	flag := &checked[string]{value: value, parse: parse, kind: "NAME", shown: *value}
	cmd.Flags().Var(flag, name, usage+": "+strings.Join(valid, ", "))
}

func shardFlag(cmd *cobra.Command, value *store.Shard, name, usage string) {
	cmd.Flags().Var(&checked[store.Shard]{value: value, parse: parseShard, kind: "I/N"}, name, usage)
}

func parseShard(s string) (store.Shard, error) {
	refusal := fmt.Errorf("use I/N with 0 ≤ I < N ≤ %d, such as 0/4", store.MaxShards)
	before, after, _ := strings.Cut(s, "/")

	count, err := strconv.Atoi(after)
	if err != nil || count > store.MaxShards {
		return store.Shard{}, refusal
	}
	index, err := strconv.Atoi(before)
	if err != nil || index < 0 || index >= count {
		return store.Shard{}, refusal
	}
	return store.Shard{Index: index, Count: count}, nil
}

// arguments checks their number, and says what is expected. A negative most sets no upper limit.
func arguments(least, most int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		tooMany := most >= 0 && len(args) > most
		if len(args) < least || tooMany {
			return fmt.Errorf("`%s` takes %s; see `%[1]s --help`", cmd.CommandPath(), what)
		}
		return nil
	}
}
