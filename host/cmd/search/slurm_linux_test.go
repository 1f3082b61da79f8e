package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

const smallArray = "m = 4\nrounds = 1\n[[strategy]]\nname = 'random'\n"

func printScript(words string) []string {
	return strings.Fields("search slurm --config c.toml --shards 2 --out run --print " + words)
}

func TestSlurmRefusesBadLimitsBeforeItMakesAnything(t *testing.T) {
	refusals := map[string]string{
		"--time 48h":                 `--time: "48h" is no time limit`,
		"--time 2":                   "--time: a limit of 2m0s is too short",
		"--warning 500ms":            "--warning: use whole seconds",
		"--warning 19h":              "--warning: use whole seconds",
		"--time 10 --warning 9m":     "--time: a limit of 10m0s is too short",
		"--warning 1h -- -t 30":      "-t: a limit of 30m0s is too short",
		"--cpus-per-task 0":          "--cpus-per-task: use a positive integer",
		"-- --mem=1G script.sh":      `"script.sh" is no option`,
		"-- --signal=B:USR1@1000000": "--signal: use",
		"-- --wrap hostname":         "--wrap: sbatch would run that",
	}
	for words, want := range refusals {
		d := newDesk(t)
		d.write("c.toml", smallArray)
		_, stderr := d.run(exitUsage, printScript(words)...)
		if !strings.Contains(stderr, want) {
			t.Errorf("%s: got %s, want %s", words, stderr, want)
		}
		if listing, _ := d.run(0, "ls"); listing != "c.toml\n" {
			t.Errorf("%s left %s", words, listing)
		}
	}
}

func TestAPrintedScriptComesWithAWarningOfOverridingVariables(t *testing.T) {
	d := newDesk(t)
	d.write("c.toml", smallArray)
	d.env = []string{"SBATCH_PARTITION=short"}
	_, stderr := d.run(0, printScript("--partition long")...)
	if !strings.Contains(stderr, "SBATCH_PARTITION") || !strings.Contains(stderr, "--partition=long") {
		t.Errorf("got %s", stderr)
	}
}

func TestAnySignalBecomesTheOneThatRequeues(t *testing.T) {
	lastSignal := regexp.MustCompile(`(?s).*#SBATCH --sig\w*[= ](\S+)`)
	for _, c := range []struct {
		options, want string
		warns         bool
	}{
		{options: "--signal B:USR2@60", want: "B:USR1@60", warns: true},
		{options: "--signal=B:TERM", want: "B:USR1@60", warns: true},
		{options: "--sig=RB:12@90", want: "RB:USR1@90", warns: true},
		{options: "--signal=B:TERM --signal=b:sigusr1@5", want: "b:sigusr1@5"},
	} {
		d := newDesk(t)
		d.write("c.toml", smallArray)
		script, stderr := d.run(0, printScript("-- "+c.options)...)
		got := lastSignal.FindStringSubmatch(script)[1]
		if got != c.want || strings.Contains(stderr, "only on USR1") != c.warns {
			t.Errorf("%s: the signal is %s, with the warning %q", c.options, got, stderr)
		}
	}
}

func TestATaskThatSlurmWillNotRequeueDoesNotAskForIt(t *testing.T) {
	for options, requeues := range map[string]bool{
		"--no-requeue":           false,
		"--requeue --no-req":     false,
		"--no-requeue --requeue": true,
		"--no-kill":              true,
	} {
		d := newDesk(t)
		d.write("c.toml", smallArray)
		script, stderr := d.run(0, printScript("-- "+options)...)
		warns := strings.Contains(stderr, "first time limit")
		if strings.HasSuffix(script, "/2\" --requeue\n") != requeues || warns == requeues {
			t.Errorf("%s: got the warning %q and\n%s", options, stderr, script)
		}
	}
}

func TestAnArrayThatIsNotTheShardsIsWarnedOf(t *testing.T) {
	for options, warns := range map[string]bool{"--array=1-2": true, "-a 0": true, "--array=0-1%1": false} {
		d := newDesk(t)
		d.write("c.toml", smallArray)
		_, stderr := d.run(0, printScript("-- "+options)...)
		if strings.Contains(stderr, "the shards are 0 to 1") != warns {
			t.Errorf("%s: got %q", options, stderr)
		}
	}
}

func TestCoresFromTheVariableThatSbatchLacksAreAskedFor(t *testing.T) {
	d := newDesk(t)
	d.write("c.toml", smallArray)
	d.env = []string{"SBATCH_CPUS_PER_TASK=3"}

	// The memory is enough only with three cores.
	const words = "--max-memory 8GiB -- --mem-per-cpu=3G"
	script, stderr := d.run(0, printScript(words)...)
	if !strings.Contains(script, "#SBATCH --cpus-per-task=3\n") || strings.Contains(stderr, "override") {
		t.Errorf("got the warning %q and\n%s", stderr, script)
	}
	d.run(exitUsage, printScript(words+" -c2")...)

	d.env = []string{"SBATCH_CPUS_PER_TASK=many"}
	script, stderr = d.run(0, printScript("")...)
	if strings.Contains(script, "cpus-per-task") || !strings.Contains(stderr, "SBATCH_CPUS_PER_TASK has no effect") {
		t.Errorf("got the warning %q and\n%s", stderr, script)
	}
}

// withProgram puts a shell script first on the desk's PATH.
func (d *desk) withProgram(name, script string) {
	d.write(name, "#!/bin/sh\n"+script+"\n")
	d.run(0, "chmod", "+x", name)
	d.env = append(d.env, "PATH="+d.dir+":"+os.Getenv("PATH"))
}

func TestAJobInheritsNothingOfTheSubmittersAllocation(t *testing.T) {
	d := newDesk(t)
	d.write("c.toml", smallArray)
	d.env = []string{"SLURM_MEM_PER_NODE=9", "SLURM_MEM_PER_CPU=9", "SLURM_CPUS_PER_TASK=1", "SLURM_HINT=multithread"}
	d.withProgram("sbatch", "env | grep -E '^SLURM_(MEM|CPUS|HINT)' >inherited; echo '7;cluster'")

	stdout, _ := d.run(0, "search", "slurm", "--config", "c.toml", "--shards", "2")
	if got := d.read("inherited"); got != "SLURM_HINT=multithread\n" || !strings.Contains(stdout, "job 7,") {
		t.Errorf("the job inherits\n%s%s", got, stdout)
	}

	_, advice := d.run(0, printScript("")...)
	d.run(0, "rm", "inherited")
	d.run(0, "sh", "-c", regexp.MustCompile(`(?m)^ +.*sbatch .*`).FindString(advice))
	if got := d.read("inherited"); got != "SLURM_HINT=multithread\n" {
		t.Errorf("after the advice %q, the job inherits %q", advice, got)
	}
}

func TestNoJobIsClaimedThatSbatchHasNotNamed(t *testing.T) {
	d := newDesk(t)
	d.write("c.toml", smallArray)
	d.withProgram("sbatch", "echo 'sbatch: Job 7 to start at noon' >&2")

	stdout, stderr := d.run(0, "search", "slurm", "--config", "c.toml", "--shards", "2", "--", "--test-only")
	if strings.Contains(stdout, "Submitted job") || !strings.Contains(stderr, "to start at noon") {
		t.Errorf("got %q and %q", stdout, stderr)
	}
}
