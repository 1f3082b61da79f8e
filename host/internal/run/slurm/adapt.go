package slurm

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// These match the names of the options that bear on how a task runs, as far as sbatch lets them be shortened.
var (
	noRequeueName = regexp.MustCompile(`^--no-r(e|eq|equ|eque|equeu|equeue)?$`)
	requeueName   = regexp.MustCompile(`^--req(u|ue|ueu|ueue)?$`)
	arrayName     = regexp.MustCompile(`^(--ar(r|ra|ray)?|-a)$`)
	// otherCoresName matches the options that sbatch does not take together with --cpus-per-task.
	otherCoresName = regexp.MustCompile(`^--(cpus-per-g(p|pu)?|tres-p[a-z-]*)$`)
)

// coresVariable looks like one of sbatch's variables, but sbatch does not read it.
const coresVariable = "SBATCH_CPUS_PER_TASK"

// Adapt makes a job that has passed Check work with its options. It returns a warning for each
// that will not do what it seems to.
func (j *Job) Adapt() ([]string, error) {
	settings, err := parseOptions(j.Options)
	if err != nil {
		return nil, err
	}
	warnings := []string{
		j.adaptSignal(settings),
		j.adaptRequeue(settings),
		j.adaptCores(settings),
		j.warnOfArray(settings),
	}
	return slices.DeleteFunc(warnings, func(warning string) bool { return warning == "" }), nil
}

// last returns the last setting that has one of the names, which is the one that counts.
func last(settings []setting, names ...*regexp.Regexp) (s setting, found bool) {
	for _, s := range slices.Backward(settings) {
		if slices.ContainsFunc(names, func(name *regexp.Regexp) bool { return name.MatchString(s.name) }) {
			return s, true
		}
	}
	return setting{}, false
}

// adaptSignal keeps the time of the user's --signal, but has Slurm send USR1. Only the search gets the
// signal, and it cannot requeue on TERM, which is also how a job is cancelled.
func (j *Job) adaptSignal(settings []setting) string {
	s, found := last(settings, signalName)
	if !found {
		return ""
	}
	signal, err := parseSignal(s.value)
	if err != nil || strings.TrimPrefix(strings.ToUpper(signal.name), "SIG") == "USR1" {
		return ""
	}

	option := fmt.Sprintf("--signal=%s:USR1@%.0f", signal.flags, signal.before.Seconds())
	j.Options = append(j.Options, option)
	return fmt.Sprintf("%s %s: a task requeues itself only on USR1, so %s is used; "+
		"to end at the time limit, give --no-requeue", s.name, s.value, option)
}

// adaptRequeue keeps a task from asking for what Slurm would refuse.
func (j *Job) adaptRequeue(settings []setting) string {
	s, _ := last(settings, noRequeueName, requeueName)
	j.startsOnce = noRequeueName.MatchString(s.name)
	if !j.startsOnce {
		return ""
	}
	return fmt.Sprintf("%s: each task stops at its first time limit, even if the search is not finished; "+
		"to go on, submit it again with the same --out", s.name)
}

// adaptCores passes coresVariable on as an option, unless an option says how many cores a task has.
func (j *Job) adaptCores(settings []setting) string {
	cores := os.Getenv(coresVariable)
	_, isGiven := last(settings, coresName, otherCoresName)
	if cores == "" || isGiven {
		return ""
	}
	err := checkCores(cores)
	if err != nil {
		return fmt.Sprintf("%s has no effect, as it is %q; %v", coresVariable, cores, err)
	}

	j.Options = append(j.Options, "--cpus-per-task="+cores)
	return fmt.Sprintf("sbatch does not read %s, so it is passed on as --cpus-per-task=%s", coresVariable, cores)
}

// warnOfArray allows a part of the array, by which a user runs some shards again.
func (j *Job) warnOfArray(settings []setting) string {
	s, found := last(settings, arrayName)
	// What follows % only limits how many tasks run at once.
	tasks, _, _ := strings.Cut(s.value, "%")
	if !found || tasks == j.allTasks() {
		return ""
	}
	return fmt.Sprintf("%s %s: the shards are 0 to %d; one that has no task of its number does not run, "+
		"and a task with a higher number fails", s.name, s.value, j.Shards-1)
}
