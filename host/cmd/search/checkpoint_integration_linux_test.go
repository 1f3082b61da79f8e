//go:build integration

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// These tests stop a check as soon as it has saved a state that it had not before. So they do not depend on
// the solver's speed, as long as the check takes much longer than a signal. Plain Go sees to that.
const plainGo = "POLARSEARCH_CPU=go"

// longCheck is a search whose one round is nothing beside its final check.
const longCheck = "m = 9\nrounds = 1\nrequire.loop_e = 1\n[[strategy]]\nname = 'random'\nwalkers = 1\nsteps = 1\n"

// lastSave returns when a state was last written in a folder of checks.
func (d *desk) lastSave(dir string) (last time.Time) {
	paths, _ := filepath.Glob(filepath.Join(d.dir, dir, "*.check"))
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && !strings.HasSuffix(path, ".answer.check") && info.ModTime().After(last) {
			last = info.ModTime()
		}
	}
	return last
}

func (d *desk) awaitSave(dir string) {
	d.Helper()
	before := time.Now()
	d.await(2*time.Minute, "a save", func() bool { return d.lastSave(dir).After(before) })
}

// stopOnSave starts a command, signals it once it has saved, and returns its standard error.
func (d *desk) stopOnSave(signal os.Signal, dir string, words ...string) string {
	d.Helper()
	cmd, _, stderr := d.command(words...)
	cmd.Env = append(cmd.Env, plainGo)
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _ = cmd.Process.Kill() })

	d.awaitSave(dir)
	if err := cmd.Process.Signal(signal); err != nil {
		d.Fatal(err)
	}
	_ = cmd.Wait()
	return stderr.String()
}

func TestIntegrationASignalledCheckIsTakenUp(t *testing.T) {
	record := filepath.Join(root, "records/n18.json")
	for name, words := range map[string][]string{
		"eval":   {"search", "eval", record, "--criteria", "ai"},
		"verify": {"search", "verify", record},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			want, _ := d.run(0, words...)

			const dir = "it's saved"
			saving := append(words, "--checkpoint", dir)
			d.stopOnSave(syscall.SIGKILL, dir, saving...)
			d.stopOnSave(syscall.SIGINT, dir, saving...)
			said := d.stopOnSave(syscall.SIGTERM, dir, saving...)
			command := regexp.MustCompile(`(?m)^go on with: (.*)`).FindStringSubmatch(said)
			if command == nil {
				t.Fatalf("it gave no command:\n%s", said)
			}

			got, log := d.run(0, "sh", "-c", command[1])
			takenUp := regexp.MustCompile(`(?m)^ *taken up from it's saved: .* unfinished computations?\n`)
			if !takenUp.MatchString(got+log) || takenUp.ReplaceAllString(got, "") != want {
				t.Errorf("got\n%s%s\nwant\n%s", got, log, want)
			}
			if !d.lastSave(dir).IsZero() {
				t.Error("a state is left")
			}
		})
	}
}

func TestIntegrationSlurmTakesUpAFinalCheck(t *testing.T) {
	d := newDesk(t)
	script := filepath.Join(root, ".ci/slurm-local.sh")
	state, _ := d.run(0, script, "start")
	state = strings.TrimSpace(state)
	t.Cleanup(func() { d.run(0, script, "stop", state) })

	d.write("c.toml", longCheck)
	want := d.search("--config", "c.toml")

	d.env = []string{"SLURM_CONF=" + state + "/slurm.conf", plainGo}
	submitted, _ := d.run(0, strings.Fields("search slurm --config c.toml --shards 1 --out run --time 10")...)
	task := regexp.MustCompile(`job (\d+)`).FindStringSubmatch(submitted)[1] + "_0"

	// Slurm's limits are whole minutes, so its warning is sent by hand. The
	// second start plays no round, so only its part of the check can have it requeued.
	const stops = 2
	starts := func() int { return strings.Count(d.read("run/slurm-0.log"), "writing to") }
	for stop := 1; stop <= stops; stop++ {
		d.await(2*time.Minute, fmt.Sprint("start ", stop), func() bool { return starts() == stop })
		d.awaitSave("run/shard-0-of-1/checks")
		d.run(0, "scancel", "--batch", "--signal=USR1", task)
	}
	d.await(4*time.Minute, "the task to end", func() bool {
		time.Sleep(500 * time.Millisecond)
		queue, _ := d.run(0, "squeue", "--noheader")
		return queue == ""
	})

	log := d.read("run/slurm-0.log")
	takenUp := strings.Count(log, "unfinished computation")
	if starts() != stops+1 || takenUp != stops || strings.Contains(log, "search:") {
		t.Errorf("the task said\n%s", log)
	}
	if got := d.search("report", "run"); !got.Finished || !reflect.DeepEqual(got.Best, want.Best) {
		t.Errorf("got %+v, want %+v", got.Best, want.Best)
	}
}
