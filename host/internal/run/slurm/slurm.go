// Package slurm runs a search as a Slurm job array.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"al.essio.dev/pkg/shellescape"
)

// A Job is an array with one task for each shard.
type Job struct {
	// Command is the search, without its shard.
	Command []string
	Shards  int
	// Dir is the run's folder, which also takes the tasks' output.
	Dir string
	// Warning is how long before its time limit a task checkpoints and requeues.
	Warning time.Duration
	// Options are passed on to sbatch.
	Options []string

	// maxMemory, unless it is zero, is passed on to the search.
	maxMemory int64
	// startsOnce is set if the options forbid requeueing.
	startsOnce bool
}

// allTasks returns the array that has a task for each shard.
func (j Job) allTasks() string { return fmt.Sprintf("0-%d", j.Shards-1) }

// options returns all of sbatch's options. The user's come last, and so prevail.
func (j Job) options() []string {
	// In the name of its output, Slurm reads % as the start of a pattern.
	dir := strings.ReplaceAll(j.Dir, "%", "%%")
	own := []string{
		"--job-name=polarsearch",
		"--array=" + j.allTasks(),
		"--nodes=1",
		"--ntasks=1",
		"--requeue",
		"--open-mode=append",
		fmt.Sprintf("--signal=B:USR1@%d", int(j.Warning.Seconds())),
		"--output=" + filepath.Join(dir, "slurm-%a.log"),
	}
	return append(own, j.Options...)
}

// Script returns the job script. Every path and option stays text in it.
func (j Job) Script() (string, error) {
	if strings.Contains(j.Dir, `\`) {
		return "", fmt.Errorf("%s: Slurm cannot write its output to a path with a backslash; "+
			"name another folder with --out", j.Dir)
	}

	var script strings.Builder
	script.WriteString("#!/bin/sh")
	for _, word := range j.options() {
		if strings.ContainsFunc(word, unicode.IsControl) {
			return "", fmt.Errorf("%q has a line break or control character, which a job script cannot hold", word)
		}
		// An option's value stays on its line.
		if strings.HasPrefix(word, "-") {
			script.WriteString("\n#SBATCH")
		}
		script.WriteString(" " + directive(word))
	}
	script.WriteString("\n\n")

	// A task needs scontrol to requeue itself, and --export=NIL leaves it without the user's PATH.
	if scontrol, err := exec.LookPath("scontrol"); err == nil {
		fmt.Fprintf(&script, "export PATH=\"${PATH:+$PATH:}\"%s\n", shellescape.Quote(filepath.Dir(scontrol)))
	}

	// The search takes the shell's place, so that Slurm's warning reaches it.
	fmt.Fprintf(&script, "exec %s\n", j.search())
	return script.String(), nil
}

// search returns the shell's command for one task.
func (j Job) search() string {
	search := shellescape.QuoteCommand(j.Command)
	if j.maxMemory > 0 {
		search += fmt.Sprint(" --max-memory ", j.maxMemory)
	}
	search += fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d"`, j.Shards)
	if !j.startsOnce {
		search += " --requeue"
	}
	return search
}

// directive quotes a word as sbatch reads its own lines.
func directive(word string) string {
	if shellescape.Quote(word) == word {
		return word
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(word) + `"`
}

// Sbatch returns the command that submits the job's script, without the script's name.
// It repeats the script's options, because a variable such as SBATCH_PARTITION overrides
// a script's line, and only the command line overrides the variable.
func (j Job) Sbatch() []string {
	return withoutAllocation(append([]string{"sbatch"}, j.options()...))
}

// jobNumber matches the line that sbatch prints with --parsable. The name of the cluster may follow the number.
var jobNumber = regexp.MustCompile(`(?m)^(\d+)(?:;.*)?$`)

// Submit hands the job's script to sbatch, and returns the job's number and whatever else sbatch said.
// There is no number after options such as --test-only and --quiet.
func (j Job) Submit(ctx context.Context, script string) (id, remarks string, err error) {
	cmd := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, j.options()...)...)
	cmd.Env = slices.DeleteFunc(os.Environ(), isOfAllocation)
	cmd.Stdin = strings.NewReader(script)
	output, err := run(cmd)
	if errors.Is(err, exec.ErrNotFound) {
		return "", "", errors.New("sbatch is not on the PATH; run this on the cluster, or print the script with --print")
	}
	if err != nil {
		return "", "", err
	}

	if match := jobNumber.FindStringSubmatch(output); match != nil {
		id = match[1]
	}
	return id, strings.TrimSpace(jobNumber.ReplaceAllString(output, "")), nil
}

// Requeue puts the running task back in the queue.
func Requeue() error {
	id := os.Getenv("SLURM_JOB_ID")
	if id == "" {
		return errors.New("cannot requeue: this is not a Slurm job")
	}
	// One task's own number is the array's, and would requeue them all. Any other job goes by its
	// own number, since it may have inherited the array's variables from a task that submitted it.
	if id == os.Getenv("SLURM_ARRAY_JOB_ID") {
		id += "_" + os.Getenv("SLURM_ARRAY_TASK_ID")
	}

	_, err := run(exec.Command("scontrol", "requeue", id))
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && !exit.Exited() {
		// Requeueing signals the whole job, and so may end scontrol itself.
		return nil
	}
	return err
}

// run returns what one of Slurm's commands printed, or an error with its complaint.
func run(cmd *exec.Cmd) (string, error) {
	output, err := cmd.CombinedOutput()
	printed := strings.TrimSpace(string(output))
	if _, hasRun := errors.AsType[*exec.ExitError](err); hasRun {
		return "", fmt.Errorf("%s: %w: %s", cmd.Args[0], err, printed)
	}
	return printed, err
}

// Cores returns the number of cores that Slurm gave this job, or zero outside a job.
func Cores() int {
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		cores, err := strconv.Atoi(os.Getenv(name))
		if err == nil && cores > 0 {
			return cores
		}
	}
	return 0
}
