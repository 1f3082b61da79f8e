package main

import (
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/run/hunt"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/memory"
	"polarsearch/host/internal/sys/progress"
)

// setup is the flags that say which search to run.
type setup struct {
	config       string
	seed, rounds int64
	time         time.Duration
	shard        store.Shard
}

func (s *setup) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.config, "config", "",
		"the `FILE` that describes the run, or the name of a ready one, such as m7")
	intFlag(cmd, &s.seed, "seed", 0, math.MaxInt64, "the seed, in place of the config's")
}

func (s *setup) needConfig(cmd *cobra.Command) error {
	if s.config == "" {
		return fmt.Errorf("give --config FILE; see `%s --help`", cmd.CommandPath())
	}
	return nil
}

// forHunt returns the flags as package hunt takes them.
func (s *setup) forHunt(cmd *cobra.Command, meter *progress.Meter) (hunt.Setup, error) {
	strategies, err := builtins()
	if err != nil {
		return hunt.Setup{}, err
	}

	setup := hunt.Setup{
		Config:   s.config,
		Rounds:   s.rounds,
		Time:     s.time,
		Shard:    s.shard,
		Builtins: strategies,
		Meter:    meter,
	}
	setup.ConfigText = calledConfig(cmd.Context())
	if cmd.Flags().Changed("seed") {
		setup.Seed = &s.seed
	}
	return setup, nil
}

// prepare returns the config's search, without a folder. Close it after use.
func (s *setup) prepare(cmd *cobra.Command, meter *progress.Meter, limit memory.Limit) (*hunt.Search, error) {
	err := s.needConfig(cmd)
	if err != nil {
		return nil, err
	}
	setup, err := s.forHunt(cmd, meter)
	if err != nil {
		return nil, err
	}
	setup.MaxMemory = limit.Bytes
	return hunt.Prepare(cmd.Context(), setup)
}
