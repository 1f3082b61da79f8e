//go:build integration

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestIntegrationFlagsOutrankSbatchVariables(t *testing.T) {
	d := newDesk(t)
	script := filepath.Join(root, ".ci/slurm-local.sh")
	state, _ := d.run(0, script, "start")
	state = strings.TrimSpace(state)
	t.Cleanup(func() { d.run(0, script, "stop", state) })

	d.write("c.toml", smallArray)
	d.env = []string{
		"SLURM_CONF=" + state + "/slurm.conf",
		"SBATCH_ARRAY_INX=5-9",
		"SBATCH_TIMELIMIT=77",
		"SBATCH_NO_REQUEUE=1",
		"SBATCH_OUTPUT=" + os.DevNull,
		"SBATCH_JOB_NAME=theirs",
		"SBATCH_MEM_PER_CPU=10M",
		// No option contradicts this one, so it stands.
		"SBATCH_ACCOUNT=lab",
	}
	// The jobs are held, since it is enough to see what Slurm made of them.
	words := strings.Fields("search slurm --config c.toml --shards 2 --out run --time 10 --max-memory 1GiB")
	options := strings.Fields("-- --hold -J ours")
	check := func(way, submitted string) {
		job := regexp.MustCompile(`job (\d+)`).FindStringSubmatch(submitted)[1]
		shown, _ := d.run(0, "scontrol", "show", "job", job)
		wanted := []string{
			"ArrayTaskId=0-1 ", "TimeLimit=00:10:00", "Requeue=1", "run/slurm-", "JobName=ours", "Account=lab",
			"MinMemoryNode=1366M",
		}
		for _, want := range wanted {
			if !strings.Contains(shown, want) {
				t.Errorf("the job %s lacks %s", way, want)
			}
		}
	}

	submitted, _ := d.run(0, append(words, options...)...)
	check("that we submit", submitted)

	words = append(words, "--print")
	printed, advice := d.run(0, append(words, options...)...)
	d.write("SCRIPT", printed)
	command := regexp.MustCompile(`(?m)^ +sbatch .*`).FindString(advice)
	if command == "" {
		t.Fatalf("there is no command in %q", advice)
	}
	submitted, _ = d.run(0, "sh", "-c", command)
	check("that the user submits", submitted)
}
