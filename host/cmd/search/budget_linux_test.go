package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"polarsearch/internal/slow"
)

const timedRun = "m = 5\ntime = '1h'\n[[strategy]]\nname = 'random'\nsteps = 50\nwalkers = 1\n"

// secondsUsed returns the time that the checkpoint of a run has counted.
func (d *desk) secondsUsed(run string) float64 {
	d.Helper()
	var file struct{ Checkpoint struct{ Seconds float64 } }
	err := json.Unmarshal([]byte(d.read(run+"/checkpoint.json")), &file)
	if err != nil {
		d.Fatal(err)
	}
	return file.Checkpoint.Seconds
}

func TestTheTimeOfEachStartAddsUp(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	d := newDesk(t)
	d.write("c.toml", timedRun)

	d.run(0, "search", "--config", "c.toml", "--out", "run", "--time", "2s")
	first := d.secondsUsed("run")
	d.run(0, "search", "--resume", "run", "--time", "100ms")
	second := d.secondsUsed("run")

	if second < first+0.1 {
		t.Errorf("the run had used %v seconds, and after another 0.1 it has used %v", first, second)
	}
}

func TestASuspendedRunSpendsNoTime(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	const pause = 5 * time.Second
	d := watched(t)
	d.write("c.toml", timedRun)

	began := time.Now()
	cmd, stderr := d.start("run", "--config", "c.toml")
	_ = cmd.Process.Signal(syscall.SIGSTOP)
	time.Sleep(pause)
	_ = cmd.Process.Signal(syscall.SIGCONT)
	_ = cmd.Process.Signal(syscall.SIGTERM)
	err := cmd.Wait()
	if err != nil {
		t.Fatalf("%v\n%s", err, stderr)
	}

	mostlyAwake := time.Since(began) - pause/2
	if used := d.secondsUsed("run"); used > mostlyAwake.Seconds() {
		t.Errorf("%v seconds were counted, of %v with a pause of %v", used, time.Since(began), pause)
	}
}

func TestATaskRequeuesOnlyAfterProgress(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		steps, awaited, want string
		status               int
	}{
		"short rounds": {steps: "50", awaited: "run/best.hex", want: "requeueing", status: 0},
		"long rounds":  {steps: "100000000000", awaited: "run/checkpoint.json", want: "no progress", status: exitFailed},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			d.write("c.toml", strings.Replace(timedRun, "50", c.steps, 1))
			d.write("scontrol", "#!/bin/sh\necho \"$@\" > requeued\n")
			err := os.Chmod(filepath.Join(d.dir, "scontrol"), 0o755)
			if err != nil {
				t.Fatal(err)
			}
			d.env = []string{"SLURM_JOB_ID=7", "SLURM_ARRAY_JOB_ID=", "PATH=" + d.dir + ":" + os.Getenv("PATH")}

			cmd, _, stderr := d.command("search", "--config", "c.toml", "--out", "run", "--requeue")
			err = cmd.Start()
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { _ = cmd.Process.Kill() })
			d.await(time.Minute, c.awaited, func() bool { return d.read(c.awaited) != "" })
			_ = cmd.Process.Signal(syscall.SIGUSR1)
			_ = cmd.Wait()

			if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(stderr.String(), c.want) {
				t.Errorf("got %v\n%s", cmd.ProcessState, stderr)
			}
			if requeued := d.read("requeued") == "requeue 7\n"; requeued != (c.status == 0) {
				t.Errorf("requeued: %v", requeued)
			}
		})
	}
}
