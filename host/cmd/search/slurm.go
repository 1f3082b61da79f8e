package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/hunt"
	"polarsearch/host/internal/run/slurm"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/shell"
	"polarsearch/host/internal/sys/text"
)

type slurmFlags struct {
	setup
	resources
	job   slurm.Job
	print bool
}

// passedOn are the sbatch options that have a flag of the same name.
var passedOn = []struct{ name, usage string }{
	{name: "partition", usage: "the `NAME` of Slurm's partition"},
	{name: "time", usage: "Slurm's time `LIMIT` for a task, such as 12:00:00; one that needs longer requeues itself"},
	{name: "cpus-per-task", usage: "give each task `N` cores"},
}

func newSlurm() *cobra.Command {
	f := &slurmFlags{job: slurm.Job{Warning: 30 * time.Second}}
	cmd := &cobra.Command{
		Use:     "slurm --config FILE --shards N [-- SBATCH-OPTION...]",
		Short:   "Submit a search to Slurm as a job array",
		Example: "  search slurm --config hunt.toml --shards 16 --time 12:00:00 --cpus-per-task 8 -- --mem=8G",
		RunE:    f.run,
	}

	flags := cmd.Flags()
	f.setup.register(cmd)
	intFlag(cmd, &f.job.Shards, "shards", 1, store.MaxShards, "the number of tasks, each of which runs one shard")
	intFlag(cmd, &f.rounds, "rounds", 1, config.MaxRounds,
		"the total of rounds for each walker, in place of the config's")
	flags.StringVar(&f.job.Dir, "out", "",
		"the run's folder, `DIR`, which all nodes must see (default: a new one under runs/)")
	for _, option := range passedOn {
		flags.String(option.name, "", option.usage)
	}
	f.registerMemory(cmd, "the limit on each task's checks; the job asks for enough to hold it "+
		"(default: most of what Slurm gives the task)")
	timeFlag(cmd, &f.job.Warning, "warning", "how long before its time limit a task checkpoints and requeues")
	flags.BoolVar(&f.print, "print", false, "print the job script, and do not submit it")
	return cmd
}

func (f *slurmFlags) run(cmd *cobra.Command, options []string) error {
	if err := f.takeOptions(cmd, options); err != nil {
		return err
	}
	plan, err := f.checkConfig(cmd)
	if err != nil {
		return err
	}
	if err := f.chooseFolder(plan); err != nil {
		return err
	}
	f.job.Command, err = f.searchCommand(cmd, plan)
	if err != nil {
		return err
	}
	script, err := f.job.Script()
	if err != nil {
		return err
	}

	// Slurm opens a task's output before the task starts, so the folder must be there.
	if err := os.MkdirAll(f.job.Dir, 0o777); err != nil {
		return text.PathError(f.job.Dir, err)
	}
	if f.print {
		f.warnOfVariables(cmd)
		return printText(cmd, script)
	}
	return f.submit(cmd, script)
}

// takeOptions gathers sbatch's options from the flags and from the words after --, and checks them.
func (f *slurmFlags) takeOptions(cmd *cobra.Command, options []string) error {
	if f.job.Shards == 0 {
		return errors.New("give --shards, the number of tasks")
	}
	if len(options) > 0 && cmd.ArgsLenAtDash() != 0 {
		return slurm.NoOption(options[0])
	}

	for _, option := range passedOn {
		if flag := cmd.Flags().Lookup(option.name); flag.Changed {
			f.job.Options = append(f.job.Options, "--"+option.name+"="+flag.Value.String())
		}
	}
	f.job.Options = append(f.job.Options, options...)
	if err := f.job.Check(); err != nil {
		return err
	}
	warnings, err := f.job.Adapt()
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), text.Line(warning))
	}

	if f.maxMemory == 0 {
		return nil
	}
	return f.job.LimitMemory(f.maxMemory)
}

// checkConfig finds the config's faults now, and not after hours in the queue.
func (f *slurmFlags) checkConfig(cmd *cobra.Command) (*store.Plan, error) {
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()

	f.shard = store.Shard{Count: f.job.Shards}
	search, err := f.prepare(cmd, meter, f.limit())
	if err != nil {
		return nil, err
	}
	search.Close()

	if walkers := search.Config.Walkers(); walkers < f.job.Shards {
		meter.Note("the config has %s, so some of the %d shards will have nothing to do",
			text.Count(walkers, "walker"), f.job.Shards)
	}
	return search.Plan, nil
}

// chooseFolder gives the job the absolute path of a folder that holds no other run.
func (f *slurmFlags) chooseFolder(plan *store.Plan) (err error) {
	if f.job.Dir == "" {
		f.job.Dir, err = hunt.NewFolder(f.config)
		if err != nil {
			return err
		}
	}
	f.job.Dir, err = filepath.Abs(f.job.Dir)
	if err != nil {
		return err
	}
	return store.Fits(f.job.Dir, plan)
}

// searchCommand returns the search that each task runs, in words that hold in any working folder.
func (f *slurmFlags) searchCommand(cmd *cobra.Command, plan *store.Plan) ([]string, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	path, err := f.configForTasks(plan)
	if err != nil {
		return nil, err
	}

	command := []string{program, "--config", path, "--out", f.job.Dir}
	if cmd.Flags().Changed("seed") {
		command = append(command, "--seed", fmt.Sprint(f.seed))
	}
	if f.rounds > 0 {
		command = append(command, "--rounds", fmt.Sprint(f.rounds))
	}
	return command, nil
}

// configForTasks returns the config that the tasks read. A run with tables gets a copy of it and of them.
func (f *slurmFlags) configForTasks(plan *store.Plan) (string, error) {
	if plan.HasTables() {
		return plan.WriteSubmitted(f.job.Dir)
	}
	if builtIn := config.Ready(f.config) != nil; builtIn {
		return f.config, nil
	}
	return filepath.Abs(f.config)
}

// warnOfVariables is for a user who will run sbatch, and may not know what overrides the script.
func (f *slurmFlags) warnOfVariables(cmd *cobra.Command) {
	variables := slurm.Variables()
	if len(variables) == 0 {
		return
	}
	const warning = "Slurm's variables can override a script's lines, and these are set: %s. " +
		"To keep the script's options, submit it with:\n\n  %s SCRIPT\n\n"
	message := fmt.Sprintf(warning, strings.Join(variables, ", "), shell.Command(f.job.Sbatch()...))
	fmt.Fprint(cmd.ErrOrStderr(), text.Lines(message))
}

func (f *slurmFlags) submit(cmd *cobra.Command, script string) error {
	id, remarks, err := f.job.Submit(cmd.Context(), script)
	if err != nil {
		return failed(err)
	}
	if remarks != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), text.Lines(remarks))
	}

	outcome := fmt.Sprintf("Submitted job %s, with %s. Follow it with", id, text.Count(f.job.Shards, "task"))
	if id == "" {
		outcome = "sbatch gave no job's number. If it has submitted the job, follow it with"
	}
	message := fmt.Sprintf("%s:\n\n  %s\n", outcome, shell.Command("search", "report", f.job.Dir))
	return printText(cmd, text.Lines(message))
}
