package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/command/report"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/hunt"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/shell"
)

type searchFlags struct {
	setup
	resources
	out, resume   string
	json, requeue bool
}

func newSearch() *cobra.Command {
	f := &searchFlags{}
	cmd := &cobra.Command{
		Use:   "search --config FILE | --resume DIR",
		Short: "Hunt for balanced Boolean functions of optimal algebraic immunity, FAA-good and highly nonlinear",
		Example: `  search --config configs/m7.toml
  search --resume runs/m7-20270101-120000 --rounds 1000`,
		RunE: f.run,
	}

	f.setup.register(cmd)
	f.registerSession(cmd)
	return cmd
}

// registerSession adds the flags that say where a search runs, and how far.
func (f *searchFlags) registerSession(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.resources.register(cmd)
	flags.StringVar(&f.resume, "resume", "", "go on with the run in `DIR`")
	flags.StringVar(&f.out, "out", "", "write the run to the folder `DIR` (default: a new one under runs/)")
	intFlag(cmd, &f.rounds, "rounds", 1, config.MaxRounds, "the total of rounds for each walker, in place of the config's")
	timeFlag(cmd, &f.time, "time", "search for this long, such as 90s or 48h, or until the rounds that were asked for are done")
	shardFlag(cmd, &f.shard, "shard", "run only share I of N of the walkers, counting from 0; needs --out or --resume")
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	flags.BoolVar(&f.requeue, "requeue", false, "in a Slurm job, requeue it after SIGUSR1 if it has made progress")
}

func (f *searchFlags) run(cmd *cobra.Command, _ []string) error {
	return f.session(cmd, f.open, (*report.Summary).Closing)
}

// session runs the search that open gives, and prints its summary as JSON or in the words of closing.
func (f *searchFlags) session(
	cmd *cobra.Command,
	open func(*cobra.Command, *progress.Meter) (*hunt.Hunt, error),
	closing func(*report.Summary) string,
) error {
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()

	h, err := open(cmd, meter)
	if errors.Is(err, context.Canceled) && f.mustRequeue(cmd) {
		return failed(hunt.ErrNoProgress)
	}
	if err != nil {
		return err
	}
	defer h.Close()

	resume := shell.Command("search", "--resume", h.Dir)
	err = h.Search(cmd.Context(), f.huntOptions(h))
	if err != nil {
		return failed(fmt.Errorf("%w\nWhat was stored is whole. Once this is mended, go on with: %s", err, resume))
	}

	// A run that a signal has stopped still gets its summary.
	meter.Step("computing the known constructions, to compare", 0)
	summary, err := report.New(context.WithoutCancel(cmd.Context()), h.Run)
	meter.Close()
	if err != nil {
		return failed(err)
	}
	if f.json {
		err = printJSON(cmd, summary)
	} else {
		err = printText(cmd, closing(summary))
	}
	if err != nil {
		return err
	}

	if summary.Best != nil && len(summary.Best.LeftOut) > 0 {
		f.noteLimit(meter)
	}
	if !summary.Finished {
		meter.Note("stopped; go on with: %s", resume)
		if f.mustRequeue(cmd) {
			return failed(h.Requeue())
		}
	}
	return failed(summary.Failure())
}

func (f *searchFlags) huntOptions(h *hunt.Hunt) hunt.Options {
	limits := f.limits()
	return hunt.Options{
		Workers:     limits.Workers,
		MaxMemory:   limits.MaxMemory,
		RoundMemory: f.limit().Beside(h.PluginBytes(limits.Workers)),
	}
}

// open begins or resumes the run that the flags name.
func (f *searchFlags) open(cmd *cobra.Command, meter *progress.Meter) (*hunt.Hunt, error) {
	setup, err := f.forHunt(cmd, meter)
	if err != nil {
		return nil, err
	}

	setup.MaxMemory = f.limit().Bytes

	if f.resume != "" {
		if f.config != "" || f.out != "" || setup.Seed != nil {
			return nil, errors.New("--resume takes the config, the folder and the seed from the run; " +
				"leave out --config, --out and --seed")
		}
		return hunt.Resume(cmd.Context(), setup, f.resume)
	}

	err = f.checkShard()
	if err != nil {
		return nil, err
	}
	err = f.needConfig(cmd)
	if err != nil {
		return nil, err
	}
	return hunt.Begin(cmd.Context(), setup, f.out)
}

func (f *searchFlags) checkShard() error {
	if f.shard.Split() && f.out == "" {
		return errors.New("--shard needs --out, the folder that the shards share")
	}
	return nil
}

// mustRequeue reports whether this is a Slurm task that has been stopped by the warning of its time limit.
func (f *searchFlags) mustRequeue(cmd *cobra.Command) bool {
	return f.requeue && errors.Is(context.Cause(cmd.Context()), errWarned)
}
