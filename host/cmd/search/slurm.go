package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"al.essio.dev/pkg/shellescape"
	"github.com/spf13/cobra"

	"polarsearch/host/internal/config"
	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/slurm"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/text"
)

type slurmFlags struct {
	setup
	job   slurm.Job
	print bool
}

// passedOn are the sbatch options that have a flag of the same name.
var passedOn = [][2]string{
	{"partition", "Slurm's partition, by `NAME`"},
	{"time", "Slurm's time `LIMIT` for a task, such as 12:00:00; a task that needs longer requeues itself"},
	{"cpus-per-task", "the `N` cores of each task"},
}

func newSlurm() *cobra.Command {
	f := &slurmFlags{job: slurm.Job{Warning: 30 * time.Second}}
	cmd := &cobra.Command{
		Use:     "slurm --config FILE --shards N [-- SBATCH-OPTION...]",
		Short:   "Submit a search to Slurm as a job array",
		Example: "  search slurm --config hunt.toml --shards 16 --time 12:00:00 --cpus-per-task 8 -- --mem=8G",
		RunE:    f.run,
	}
	f.register(cmd)
	intFlag(cmd, &f.job.Shards, "shards", 1, store.MaxShards, "the number of tasks")
	intFlag(cmd, &f.rounds, "rounds", 1, config.MaxRounds, "the total of rounds for each walker, in place of the config's")
	cmd.Flags().StringVar(&f.job.Dir, "out", "", "the run's folder, `DIR`, which all nodes must see (default: a new one under runs/)")
	for _, option := range passedOn {
		cmd.Flags().String(option[0], "", option[1])
	}
	timeFlag(cmd, &f.job.Warning, "warning", "how long before its time limit a task checkpoints and requeues")
	cmd.Flags().BoolVar(&f.print, "print", false, "print the job script, and do not submit it")
	return cmd
}

func (f *slurmFlags) run(cmd *cobra.Command, options []string) error {
	if f.job.Shards == 0 {
		return errors.New("give --shards, the number of tasks")
	}
	if len(options) > 0 && (cmd.ArgsLenAtDash() != 0 || !strings.HasPrefix(options[0], "-")) {
		return fmt.Errorf("%q is no option; put those for sbatch after --, as in -- --mem=8G", options[0])
	}
	for _, option := range passedOn {
		if flag := cmd.Flags().Lookup(option[0]); flag.Changed {
			f.job.Options = append(f.job.Options, "--"+option[0]+"="+flag.Value.String())
		}
	}
	f.job.Options = append(f.job.Options, options...)
	// Find the config's faults now, and not after hours in the queue.
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	f.shard = store.Shard{Count: f.job.Shards}
	search, run, err := f.prepare(cmd, meter)
	if err != nil {
		return err
	}
	search.Close()
	if walkers := run.Config.Walkers(); walkers < f.job.Shards {
		meter.Note("the config has %s, so some of the %d shards will have nothing to do", text.Count(walkers, "walker"), f.job.Shards)
	}
	script, err := f.script(cmd, run)
	if meter.Close(); err != nil || f.print {
		return cmp.Or(err, printText(cmd, script))
	}
	id, err := slurm.Submit(cmd.Context(), script)
	if err != nil {
		return failed(err)
	}
	return printText(cmd, text.Lines(fmt.Sprintf("Submitted job %s, with %s. Follow it with:\n\n  search report %s\n",
		id, text.Count(f.job.Shards, "task"), shellescape.Quote(f.job.Dir))))
}

// script makes the run's folder, without which Slurm could not open the tasks' output.
func (f *slurmFlags) script(cmd *cobra.Command, run *store.Run) (script string, err error) {
	if f.job.Dir == "" {
		if f.job.Dir, err = newFolder(f.config); err != nil {
			return "", err
		}
	}
	program, errProgram := os.Executable()
	path, errPath := filepath.Abs(f.config)
	if config.Ready(f.config) != nil {
		path = f.config
	}
	f.job.Dir, err = filepath.Abs(f.job.Dir)
	if err = cmp.Or(err, errProgram, errPath, store.Fits(f.job.Dir, run)); err != nil {
		return "", err
	}
	f.job.Command = []string{program, "--config", path, "--out", f.job.Dir}
	if cmd.Flags().Changed("seed") {
		f.job.Command = append(f.job.Command, "--seed", fmt.Sprint(f.seed))
	}
	if f.rounds > 0 {
		f.job.Command = append(f.job.Command, "--rounds", fmt.Sprint(f.rounds))
	}
	if script, err = f.job.Script(); err != nil {
		return "", err
	}
	return script, text.PathError(f.job.Dir, os.MkdirAll(f.job.Dir, 0o777))
}
