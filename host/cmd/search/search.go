package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"al.essio.dev/pkg/shellescape"
	"github.com/spf13/cobra"

	"polarsearch/host/internal/config"
	"polarsearch/host/internal/hunt"
	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/report"
	"polarsearch/host/internal/slurm"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/text"
)

// setup is the flags that say which search to run.
type setup struct {
	config       string
	seed, rounds int64
	shard        store.Shard
}

func (s *setup) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.config, "config", "", "the `FILE` that describes the run, or the name of a ready one, such as m7")
	intFlag(cmd, &s.seed, "seed", 0, math.MaxInt64, "the seed, in place of the config's")
}

// prepare reads the config, starts its strategies and plans the run. Close the search after use.
func (s *setup) prepare(cmd *cobra.Command, meter *progress.Meter) (*hunt.Search, *store.Run, error) {
	if s.config == "" {
		return nil, nil, fmt.Errorf("give --config FILE; see `%s --help`", cmd.CommandPath())
	}
	c, err := config.Load(s.config)
	if ready := config.Ready(s.config); ready != nil {
		meter.Note("there is no file %s, so the program's own config of that name is used", s.config)
		c, err = config.Parse(s.config, ready)
	}
	if err != nil {
		return nil, nil, err
	}
	if cmd.Flags().Changed("seed") {
		c.Seed = s.seed
	}
	return s.start(cmd.Context(), c, nil, meter)
}

// start starts the strategies for a run, which it plans first if it is nil.
func (s *setup) start(ctx context.Context, c *config.Config, run *store.Run, meter *progress.Meter) (*hunt.Search, *store.Run, error) {
	c.Rounds = cmp.Or(s.rounds, c.Rounds)
	b, err := builtins()
	if err != nil {
		return nil, nil, err
	}
	meter.Step("preparing", 0)
	search, err := hunt.NewSearch(ctx, c, b, meter)
	if err != nil {
		return nil, nil, err
	}
	if run == nil {
		run, err = hunt.Plan(ctx, c, s.shard)
	}
	if err == nil {
		err = search.Prepare(ctx, run)
	}
	if err == nil && run.Header.Config == "" {
		run.Header.Config, err = c.TOML()
	}
	if err != nil {
		search.Close()
		return nil, nil, err
	}
	return search, run, nil
}

// newFolder makes a folder under runs/ that no other run has.
func newFolder(configPath string) (string, error) {
	name := strings.TrimSuffix(filepath.Base(configPath), filepath.Ext(configPath))
	stem := filepath.Join("runs", name+time.Now().Format("-20060102-150405"))
	err := os.MkdirAll("runs", 0o777)
	for dir, i := stem, 2; err == nil; dir, i = fmt.Sprint(stem, "-", i), i+1 {
		if err = os.Mkdir(dir, 0o777); err == nil {
			return dir, nil
		} else if errors.Is(err, fs.ErrExist) {
			err = nil
		}
	}
	return "", fmt.Errorf("%w; --out names another folder", text.PathError("runs: cannot make a folder in it", err))
}

type searchFlags struct {
	setup
	resources
	out, resume   string
	time          time.Duration
	json, requeue bool
}

func newSearch() *cobra.Command {
	f := &searchFlags{}
	cmd := &cobra.Command{
		Use:   "search --config FILE | --resume DIR",
		Short: "Hunt for balanced Boolean functions of optimal algebraic immunity, FAA-good and highly nonlinear",
		Example: `  search --config configs/m7.toml
  search --resume runs/m7-20270101-120000 --rounds 1000`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			finished, err := f.run(cmd)
			if f.requeue && !finished && errors.Is(context.Cause(cmd.Context()), errWarned) {
				fmt.Fprintln(cmd.ErrOrStderr(), "the time limit is near: requeueing")
				return failed(slurm.Requeue())
			}
			return err
		},
	}
	f.setup.register(cmd)
	f.resources.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.resume, "resume", "", "go on with the run in `DIR`")
	flags.StringVar(&f.out, "out", "", "the run's folder, `DIR` (default: a new one under runs/)")
	intFlag(cmd, &f.rounds, "rounds", 1, config.MaxRounds, "the total of rounds for each walker, in place of the config's")
	timeFlag(cmd, &f.time, "time", "stop searching after this time, such as 90s or 48h")
	flags.Var(&checked[store.Shard]{value: &f.shard, kind: "I/N", parse: parseShard}, "shard", "run share I of N, from 0; needs --out or --resume")
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	flags.BoolVar(&f.requeue, "requeue", false, "in a Slurm job, requeue it after SIGUSR1")
	return cmd
}

// open starts the strategies and takes the folder.
func (f *searchFlags) open(cmd *cobra.Command, meter *progress.Meter) (search *hunt.Search, folder *store.Folder, err error) {
	var run *store.Run
	dir := cmp.Or(f.resume, f.out)
	switch {
	case f.resume != "" && (f.config != "" || f.out != "" || cmd.Flags().Changed("seed")):
		return nil, nil, errors.New("--resume takes the config, the folder and the seed from the run; leave out --config, --out and --seed")
	case f.resume != "":
		if run, err = hunt.Reopen(dir, f.shard); err == nil {
			search, run, err = f.start(cmd.Context(), run.Config, run, meter)
		}
	case f.shard.Count > 0 && dir == "":
		return nil, nil, errors.New("--shard needs --out, the folder that the shards share")
	default:
		if dir != "" && f.shard.Count == 0 {
			err = store.Fresh(dir)
		}
		if err == nil {
			search, run, err = f.prepare(cmd, meter)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	if dir == "" {
		dir, err = newFolder(f.config)
	}
	if err == nil {
		folder, err = store.Open(dir, run, f.resume != "" || f.shard.Count > 0)
	}
	if err != nil {
		search.Close()
	}
	return search, folder, err
}

func (f *searchFlags) run(cmd *cobra.Command) (finished bool, err error) {
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	search, folder, err := f.open(cmd, meter)
	if err != nil {
		return false, err
	}
	defer folder.Close()
	defer search.Close()
	for _, warning := range folder.Warnings {
		meter.Note("%s", warning)
	}
	meter.Note("writing to %s", folder.Dir)
	again := "search --resume " + shellescape.Quote(folder.Dir)
	if err := search.Run(cmd.Context(), folder, hunt.Options{Workers: f.cores(), Time: f.time, Renew: f.resume != "", MaxMemory: f.memory}); err != nil {
		return false, failure{fmt.Errorf("%w\nWhat was stored is whole. Once this is mended, go on with: %s", err, again)}
	}
	finished = folder.Checkpoint.Finished
	summary, err := report.New(context.WithoutCancel(cmd.Context()), folder.Run)
	if meter.Close(); err != nil {
		return finished, failed(err)
	}
	if f.json {
		err = printJSON(cmd, summary)
	} else {
		err = printText(cmd, summary.Closing())
	}
	if !finished {
		meter.Note("stopped; go on with: %s", again)
	}
	return finished, cmp.Or(err, failed(outcome(summary, len(folder.Checkpoint.Walkers))))
}

// outcome returns an error if a run that ended in order has still failed.
func outcome(s *report.Summary, walkers int) error {
	for _, strategy := range s.Strategies {
		if strategy.Dropped != "" {
			return fmt.Errorf("the strategy %s was dropped", strategy.Name)
		}
	}
	if s.Best == nil && walkers > 0 {
		return errors.New("no function met the requirements")
	}
	return nil
}
