package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"polarsearch/internal/slow"
)

// watched returns a desk that can tell its own processes and sockets, and fails if any is left.
func watched(t *testing.T) *desk {
	d := newDesk(t)
	sockets, err := os.MkdirTemp("", "s") //nolint:usetesting // a socket's path must be short
	if err != nil {
		t.Fatal(err)
	}
	d.env = []string{"TMPDIR=" + sockets}
	t.Cleanup(func() {
		d.expectNoProcess()
		if err := os.Remove(sockets); err != nil {
			t.Errorf("a socket is left: %v", err)
		}
	})
	return d
}

// processes lists those that have the desk's environment.
func (d *desk) processes() (found []string) {
	paths, _ := filepath.Glob("/proc/[0-9]*/environ")
	for _, path := range paths {
		if environment, _ := os.ReadFile(path); bytes.Contains(environment, []byte(d.env[0]+"\x00")) {
			found = append(found, path)
		}
	}
	return found
}

func (d *desk) await(limit time.Duration, what string, done func() bool) {
	d.Helper()
	for end := time.Now().Add(limit); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(end) {
			d.Fatalf("after %v, still waiting for %s", limit, what)
		}
	}
}

func (d *desk) expectNoProcess() {
	d.Helper()
	d.await(2*time.Second, "the plugins to end", func() bool { return d.processes() == nil })
}

// start starts a search, and returns once it has stored a function in out.
func (d *desk) start(out string, args ...string) (*exec.Cmd, *bytes.Buffer) {
	d.Helper()
	cmd, _, stderr := d.command(append([]string{"search", "--out", out}, args...)...)
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _ = cmd.Process.Kill() })
	d.await(time.Minute, "a first result", func() bool { return d.read(out+"/best.hex") != "" })
	return cmd, stderr
}

func withPlugin(command string) string {
	return fmt.Sprintf(`m = 5
rounds = 4
[[strategy]]
name = "mine"
command = [%s]
walkers = 1
steps = 2000
timeout = "3s"
[[strategy]]
name = "random"
steps = 1
`, command)
}

func TestAPluginThatCannotStartIsRefused(t *testing.T) {
	for command, want := range map[string]string{
		`"./nothing"`:         "nothing does not exist",
		`"nothing"`:           "not on the PATH",
		`"./c.toml"`:          "is not executable",
		`"faulty", "silent"`:  "it ended (exit status 0) before the handshake; is it a plugin?",
		`"faulty", "mute"`:    "no handshake within 5s",
		`"faulty", "version"`: "it speaks protocol version 2, and this host speaks 1",
		`"faulty", "chatty"`:  `it printed "hello there" in place of the handshake`,
	} {
		t.Run(command, func(t *testing.T) {
			if strings.Contains(command, "mute") {
				slow.Test(t)
			}
			t.Parallel()
			d := watched(t)
			d.write("c.toml", withPlugin(command))
			_, stderr := d.run(exitUsage, "search", "--config", "c.toml", "--out", "run")
			if !strings.Contains(stderr, want) || !strings.Contains(stderr, "c.toml: strategy[1] (mine): command: ") || d.read("run/run.json") != "" {
				t.Errorf("got %s", stderr)
			}
		})
	}
}

func TestAPluginThatKeepsFailingIsDropped(t *testing.T) {
	slow.Test(t)
	for fault, want := range map[string]string{
		"panic":     "in a row: panic: runtime error: invalid memory address",
		"crash":     "| panic: out of ideas",
		"killed":    "it failed 4 times in a row: it ended in mid-call (signal: killed)",
		"hang":      "raise its timeout or lower its steps\n  its last output:\n  | thinking",
		"frozen":    "it gave no answer within 1.5s",
		"oversized": "the limit is 64 MiB",
		"overspent": "it reported 2001 steps for a budget of 2000",
		"size":      "group 0 has 16 points, and must have 17",
		"repeated":  "point 15 of group 0 is repeated",
		"range":     "point 33 of group 0 is out of range",
		"frame":     "frame 99 does not exist",
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			d, config := watched(t), withPlugin(`"faulty", "`+fault+`"`)
			if fault == "hang" || fault == "frozen" {
				config = strings.Replace(config, "3s", "1.5s", 1)
			}
			d.write("c.toml", config)
			_, stderr := d.run(exitFailed, "search", "--config", "c.toml", "--out", "run")
			if !strings.Contains(stderr, want) || !strings.Contains(stderr, "mine is dropped: in round 3") {
				t.Errorf("got %s", stderr)
			}
			if s := d.search("report", "run"); s.Strategies[0].Best == nil || s.Strategies[0].Rounds != 2 || s.Strategies[1].Rounds != 4 || s.Best == nil {
				t.Errorf("work was lost: %+v", s.Strategies)
			}
		})
	}
}

func TestAPassingFaultChangesNothing(t *testing.T) {
	t.Parallel()
	d, states := watched(t), regexp.MustCompile(`"state":"[^"]+"`)
	for _, fault := range []string{"none", "killed-once", "flood"} {
		d.write("c.toml", strings.Replace(withPlugin(`"faulty", "`+fault+`"`), "3s", "1m", 1))
		_, stderr := d.run(0, "search", "--config", "c.toml", "--out", fault)
		if len(stderr) > 1e5 || strings.Contains(stderr, "\x1b") || strings.Contains(stderr, "is restarted") != (fault == "killed-once") {
			t.Errorf("%s: %d bytes of output: %.500q", fault, len(stderr), stderr)
		}
		if d.read(fault+"/best.json") != d.read("none/best.json") ||
			states.FindString(d.read(fault+"/checkpoint.json")) != states.FindString(d.read("none/checkpoint.json")) {
			t.Errorf("%s changed the result", fault)
		}
	}
}

const endlessRun = "m = 7\nrounds = 1000000\n[[strategy]]\nname = 'annealing'\n[[strategy]]\nname = 'tabu'\n"

func TestSignalsCheckpointAndStop(t *testing.T) {
	slow.Test(t)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGUSR1} {
		d := watched(t)
		d.write("c.toml", endlessRun)
		cmd, stderr := d.start("run", "--config", "c.toml")
		if _, second := d.run(exitUsage, "search", "--resume", "run"); !strings.Contains(second, "another process is running in it") {
			t.Errorf("got %s", second)
		}
		_ = cmd.Process.Signal(signal)
		if err := cmd.Wait(); err != nil || !strings.Contains(stderr.String(), "go on with: search --resume run") {
			t.Fatalf("%v: %v\n%s", signal, err, stderr)
		}
		if s := d.search("report", "run"); s.Finished || s.Best == nil || s.Strategies[0].Rounds+s.Strategies[1].Rounds == 0 {
			t.Errorf("%v: %+v", signal, s)
		}
		d.run(0, "search", "verify", "run")
	}
}

func TestASignalEndsALongCheck(t *testing.T) {
	slow.Test(t)
	d := watched(t)
	d.write("c.toml", "m = 10\nrounds = 1\n[[strategy]]\nname = 'random'\nwalkers = 1\n")
	cmd, _ := d.start("run", "--config", "c.toml")
	d.await(time.Minute, "the search to end", func() bool { return len(d.processes()) == 1 })
	_ = cmd.Process.Signal(syscall.SIGTERM)
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
	if best := d.search("report", "run").Best; best.FAAGood != nil || best.Good != nil || best.FAACheckedTo != 5 || best.Known.FAAGood != "not checked" {
		t.Errorf("the unfinished check shows as %+v", best.Report)
	}
}

func TestAKilledHostLeavesNoPlugin(t *testing.T) {
	d := watched(t)
	d.write("c.toml", "m = 5\n[[strategy]]\nname = 'frozen'\ncommand = ['faulty', 'frozen']\nwalkers = 1\n"+
		"[[strategy]]\nname = 'wrapped'\ncommand = ['sh', '-c', 'faulty none; true']\nsteps = 10000000000\n")
	cmd, _ := d.start("run", "--config", "c.toml", "--workers", "3")
	d.await(time.Minute, "the plugin to freeze", func() bool {
		return slices.ContainsFunc(d.processes(), func(path string) bool {
			status, _ := os.ReadFile(filepath.Join(filepath.Dir(path), "status"))
			return bytes.Contains(status, []byte("(stopped)"))
		})
	})
	// There are the host, one frozen plugin, and two busy ones, each within its shell.
	d.killHost(cmd, 6)
}

// killHost sends SIGKILL once so many processes are running, and none is still connecting.
func (d *desk) killHost(host *exec.Cmd, processes int) {
	d.await(time.Minute, "the plugins to start", func() bool {
		running := len(d.processes())
		sockets, _ := filepath.Glob(strings.TrimPrefix(d.env[0], "TMPDIR=") + "/plugin*")
		return running >= processes && sockets == nil
	})
	_ = host.Process.Kill()
	_ = host.Wait()
}

func TestAKilledRunEndsTheSame(t *testing.T) {
	slow.Test(t)
	killRun(t, 8)
}

func killRun(t *testing.T, kills int) {
	const roundsPerStart = 12
	rounds := strconv.Itoa(roundsPerStart * kills)

	d, rng := newDesk(t), rand.New(rand.NewPCG(1, 1))
	d.write("c.toml", "m = 7\nrounds = "+rounds+"\n[[strategy]]\nname = 'annealing'\nsteps = 300\n[[strategy]]\nname = 'tabu'\nsteps = 20\n")
	d.run(0, "search", "--config", "c.toml", "--out", "whole")
	reported := regexp.MustCompile(`nonlinearity (\d+), by \w+ in round (\d+)`)
	d.run(0, "search", "--config", "c.toml", "--out", "broken", "--rounds", "1")
	for kill := range kills {
		// Each start is given a little more to do, and ends in time or is killed, in whatever it is doing.
		cmd, _, stderr := d.command("search", "--resume", "broken", "--rounds", strconv.Itoa(roundsPerStart*(kill+1)))
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(rng.IntN(300)) * time.Millisecond)
		_ = cmd.Process.Kill()
		if _ = cmd.Wait(); cmd.ProcessState.ExitCode() > 0 {
			t.Fatalf("start %d failed: %s", kill, stderr)
		}
		for _, m := range reported.FindAllStringSubmatch(stderr.String(), -1) {
			if !regexp.MustCompile(`"round":` + m[2] + `,.*"nonlinearity":` + m[1]).MatchString(d.read("broken/improvements.jsonl")) {
				t.Errorf("%s was reported and lost", m[0])
			}
		}
	}
	d.run(0, "search", "--resume", "broken", "--rounds", rounds)
	if d.read("broken/best.json") != d.read("whole/best.json") {
		t.Errorf("got %.2000s\nwant %.2000s", d.read("broken/best.json"), d.read("whole/best.json"))
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	// A limit on the size of files stands in for the disk. Each config has another file outgrow it first.
	const limited = `ulimit -f 5; exec search "$@"`
	for file, config := range map[string]string{
		"improvements.jsonl": "m = 6\nrounds = 4\n[[strategy]]\nname = 'annealing'\nsteps = 1000\nwalkers = 4\n",
		"checkpoint.json":    "m = 4\nrounds = 1\n[[strategy]]\nname = 'annealing'\nsteps = 10\nwalkers = 40\n",
	} {
		d := watched(t)
		d.write("c.toml", config)
		d.run(0, "search", "--config", "c.toml", "--out", "whole")
		_, stderr := d.run(exitFailed, "sh", "-c", limited, "sh", "--config", "c.toml", "--out", "run")
		if !strings.Contains(stderr, "run/"+file+": file too large") {
			t.Errorf("got %s", stderr)
		}
		if d.run(0, "search", "--resume", "run"); d.read("run/best.json") != d.read("whole/best.json") {
			t.Error("the run did not end the same")
		}

		stored := func() string { return d.read("run/checkpoint.json") + d.read("run/improvements.jsonl") }
		before := stored()
		d.run(exitUsage, "sh", "-c", limited, "sh", "--resume", "run")
		if stored() != before {
			t.Error("a start on a full disk changed what was stored")
		}
	}
}
