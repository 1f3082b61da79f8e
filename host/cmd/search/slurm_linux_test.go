package main

import (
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
