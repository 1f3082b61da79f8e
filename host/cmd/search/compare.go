package main

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/compare"
	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/version"
)

type compareFlags struct {
	setup
	seeds, target int
	cpu           time.Duration
	json, csv     bool
}

func newCompare() *cobra.Command {
	f := &compareFlags{seeds: 10, cpu: time.Second}
	cmd := &cobra.Command{
		Use:   "compare --config FILE",
		Short: "Compare a config's strategies over many seeds, at equal CPU time",
		Long: `Run each strategy of a config for the same CPU time from each of many seeds, on one core.

The time is that of the plugin and the host together, and is read after each round.
So unlike a search, a comparison is not repeatable. Nothing is stored.`,
		Example: "  search compare --config configs/m7.toml --seeds 20 --cpu 2s --target 8072",
		Args:    arguments(0, 0, "no arguments but flags"),
		RunE:    f.run,
	}
	f.register(cmd)
	intFlag(cmd, &f.seeds, "seeds", 1, 100_000, "how many seeds, from the config's on")
	timeFlag(cmd, &f.cpu, "cpu", "the CPU time for each strategy and seed")
	intFlag(cmd, &f.target, "target", 1, 1<<23, "the nonlinearity to time (default: the config's target, or the best seen)")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON, with every trial")
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print CSV")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, _ []string) error {
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	search, run, err := f.prepare(cmd, meter)
	if err != nil {
		return err
	}
	defer search.Close()
	c := run.Config
	result := &compare.Comparison{
		Format: store.Format, Version: version.Version, M: c.M, Family: c.Space.Family,
		Seeds: f.seeds, CPUSeconds: f.cpu.Seconds(), Target: cmp.Or(f.target, c.Target),
	}
	for i := range c.Strategies {
		s := compare.Strategy{Name: store.Label(c, i)}
		for seed := range f.seeds {
			meter.Update("comparing", s.Name, float64(i*f.seeds+seed)/float64(len(c.Strategies)*f.seeds))
			gains, err := search.Trial(cmd.Context(), i, c.Seed+int64(seed), f.cpu)
			if err != nil {
				return failed(err)
			}
			s.Trials = append(s.Trials, gains)
		}
		result.Strategies = append(result.Strategies, s)
	}
	result.Conclude()
	meter.Close()
	switch {
	case f.json:
		return printJSON(cmd, result)
	case f.csv:
		return failed(result.Table().CSV(cmd.OutOrStdout()))
	}
	return printText(cmd, result.Table().Text())
}
