//go:build integration

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestIntegrationFlagsOutrankSbatchVariables(t *testing.T) {
	d := withSlurm(t)
	d.write("c.toml", smallArray)
	d.env = []string{
		d.env[0],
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

// withSlurm returns a desk whose commands reach a private Slurm.
func withSlurm(t *testing.T) *desk {
	d := newDesk(t)
	script := filepath.Join(root, ".ci/slurm-local.sh")
	state, _ := d.run(0, script, "start")
	state = strings.TrimSpace(state)
	t.Cleanup(func() { d.run(0, script, "stop", state) })
	d.env = []string{"SLURM_CONF=" + state + "/slurm.conf"}
	return d
}

func TestIntegrationSlurmsOwnWarningEndsATaskAsAsked(t *testing.T) {
	d := withSlurm(t)
	d.write("c.toml", "m = 5\nrounds = 1000000\n[[strategy]]\nname = 'annealing'\nwalkers = 1\n")
	options := map[string]string{
		"usr2": "--signal B:USR2@60",
		"term": "--signal B:TERM@60",
		"once": "--no-requeue",
	}
	jobs := map[string]string{}
	for out, words := range options {
		command := "search slurm --config c.toml --shards 1 --time 10 --out " + out + " -- " + words
		stdout, _ := d.run(0, strings.Fields(command)...)
		jobs[out] = regexp.MustCompile(`job (\d+)`).FindStringSubmatch(stdout)[1]
	}
	for out, job := range jobs {
		d.await(time.Minute, out+" to begin", func() bool { return d.read(out+"/shard-0-of-1/best.hex") != "" })
		// With its limit this near, Slurm sends the warning at its next look, within half a minute.
		d.run(0, "scontrol", "update", "JobId="+job, "TimeLimit=1")
	}

	for out, job := range jobs {
		var shown string
		d.await(3*time.Minute, out+" to end or to be requeued", func() bool {
			time.Sleep(200 * time.Millisecond)
			shown, _ = d.run(0, "scontrol", "show", "job", job)
			return regexp.MustCompile(`Restarts=[1-9]|JobState=(COMPLETED|FAILED|TIMEOUT)`).MatchString(shown)
		})
		want := regexp.MustCompile(`Restarts=[1-9]`)
		if out == "once" {
			want = regexp.MustCompile(`JobState=COMPLETED`)
		}
		if !want.MatchString(shown) {
			t.Errorf("%s: the job lacks %s, and said\n%s", options[out], want, d.read(out+"/slurm-0.log"))
		}
	}
}

func TestIntegrationMemoryLeftOverFromTheSubmitterDoesNotCount(t *testing.T) {
	d := withSlurm(t)
	conf := d.env[0]
	for _, c := range []struct{ leftOver, request, want string }{
		{leftOver: "SLURM_MEM_PER_CPU=1", request: "--mem=4M", want: "(SLURM_MEM_PER_NODE)"},
		{leftOver: "SLURM_MEM_PER_NODE=1", request: "--mem-per-cpu=4M", want: "(SLURM_MEM_PER_CPU)"},
	} {
		d.env = []string{conf, c.leftOver}
		d.run(0, "sbatch", "--wait", "--output=log", c.request, "--wrap", "echo x0*x21 | search eval -; true")
		if log := d.read("log"); !strings.Contains(log, "4.0 MiB of the Slurm allocation "+c.want) {
			t.Errorf("%s: got\n%s", c.leftOver, log)
		}
	}
}
