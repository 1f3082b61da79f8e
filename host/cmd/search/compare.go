package main

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/command/compare"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/text"
)

type compareFlags struct {
	setup
	resources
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
So unlike a search, a comparison is not repeatable. Nothing is stored.

A function counts only if its round ends within the time, and if it passes the full check.
That check is made outside the time, within --workers and --max-memory.`,
		Example: "  search compare --config configs/m7.toml --seeds 20 --cpu 2s --target 8072",
		Args:    arguments(0, 0, "no arguments but flags"),
		RunE:    f.run,
	}

	f.setup.register(cmd)
	f.resources.register(cmd)
	intFlag(cmd, &f.seeds, "seeds", 1, 100_000, "how many seeds to try, beginning with the config's")
	timeFlag(cmd, &f.cpu, "cpu", "the CPU time for each strategy and seed")
	intFlag(cmd, &f.target, "target", 1, 1<<23,
		"the nonlinearity whose time is measured (default: the config's target, or the best seen)")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON, with every trial")
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print CSV")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, _ []string) error {
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()

	search, err := f.prepare(cmd, meter, f.limit())
	if err != nil {
		return err
	}
	defer search.Close()

	// The bar follows the trials, and not the checks within them.
	fullCheck := f.options(meter)
	fullCheck.Progress = nil

	comparison, err := compare.Run(cmd.Context(), search, compare.Options{
		Seeds:     f.seeds,
		CPU:       f.cpu,
		Target:    f.target,
		FullCheck: fullCheck,
		Progress:  func(strategy string, done float64) { meter.Update("comparing", strategy, done) },
	})
	if err != nil {
		return failed(err)
	}
	meter.Close()

	if slices.ContainsFunc(comparison.Strategies, func(s compare.Strategy) bool { return s.Unchecked > 0 }) {
		f.noteLimit(meter)
	}
	return f.print(cmd, comparison, meter)
}

func (f *compareFlags) print(cmd *cobra.Command, c *compare.Comparison, meter *progress.Meter) error {
	notes := c.Notes()
	if !f.json && !f.csv {
		output := c.Table().Text()
		if notes != nil {
			output += "\n" + text.Lines(strings.Join(notes, "\n")) + "\n"
		}
		return printText(cmd, output)
	}

	// A program reads the output, so the notes go to the user by standard error.
	for _, note := range notes {
		meter.Note("%s", note)
	}
	if f.json {
		return printJSON(cmd, c)
	}
	return failed(c.Table().CSV(cmd.OutOrStdout()))
}
