// Package slurm runs a search as a Slurm job array.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
}

// Script returns the job script. Every path and option stays text in it.
func (j Job) Script() (string, error) {
	if strings.Contains(j.Dir, `\`) {
		return "", fmt.Errorf("%s: Slurm cannot write its output to a path with a backslash; name another folder with --out", j.Dir)
	}
	options := append([]string{
		"--job-name=polarsearch", fmt.Sprintf("--array=0-%d", j.Shards-1), "--nodes=1", "--ntasks=1", "--requeue", "--open-mode=append",
		fmt.Sprintf("--signal=B:USR1@%d", int(j.Warning.Seconds())),
		"--output=" + filepath.Join(strings.ReplaceAll(j.Dir, "%", "%%"), "slurm-%a.log"),
	}, j.Options...)
	script := "#!/bin/sh"
	for _, option := range options {
		if strings.ContainsFunc(option, unicode.IsControl) {
			return "", fmt.Errorf("%q has a line break or control character, which a job script cannot hold", option)
		}
		if strings.HasPrefix(option, "-") {
			script += "\n#SBATCH"
		}
		script += " " + directive(option)
	}
	return fmt.Sprintf("%s\n\nexec %s --shard \"$SLURM_ARRAY_TASK_ID/%d\" --requeue\n", script, shellescape.QuoteCommand(j.Command), j.Shards), nil
}

// directive quotes a word as sbatch reads its own lines.
func directive(word string) string {
	if shellescape.Quote(word) == word {
		return word
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(word) + `"`
}

// Submit hands a script to sbatch, and returns the job's number.
func Submit(ctx context.Context, script string) (string, error) {
	cmd := exec.CommandContext(ctx, "sbatch", "--parsable")
	cmd.Stdin = strings.NewReader(script)
	output, err := run(cmd)
	if errors.Is(err, exec.ErrNotFound) {
		return "", errors.New("sbatch is not on the PATH; run this on the cluster, or print the script with --print")
	}
	id, _, _ := strings.Cut(output, ";")
	return id, err
}

// Requeue puts the running task back in the queue.
func Requeue() error {
	id := os.Getenv("SLURM_JOB_ID")
	if array := os.Getenv("SLURM_ARRAY_JOB_ID"); array != "" {
		// One task's own number is the array's, and would requeue them all.
		id = array + "_" + os.Getenv("SLURM_ARRAY_TASK_ID")
	}
	if id == "" {
		return errors.New("cannot requeue: this is not a Slurm job")
	}
	cmd := exec.Command("scontrol", "requeue", id)
	_, err := run(cmd)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && !exit.Exited() {
		return nil // requeueing signals the job, scontrol included
	}
	return err
}

func run(cmd *exec.Cmd) (string, error) {
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s: %w: %s", cmd.Args[0], err, strings.TrimSpace(string(exit.Stderr)))
	}
	return strings.TrimSpace(string(output)), err
}

// Cores returns the number of cores that Slurm gave this job, or zero outside a job.
func Cores() int {
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if cores, err := strconv.Atoi(os.Getenv(name)); err == nil && cores > 0 {
			return cores
		}
	}
	return 0
}
