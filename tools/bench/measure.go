//go:build linux

package main

import (
	"bytes"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// cpuOf returns the mean processor time of a call, over a second or so of calls.
func cpuOf(fn func()) time.Duration {
	fn() // The first call fills the caches.

	began := ownCPU()
	calls := 0
	for batch := 1; ownCPU()-began < time.Second; batch *= 2 {
		for range batch {
			fn()
		}
		calls += batch
	}
	return (ownCPU() - began) / time.Duration(calls)
}

func ownCPU() time.Duration {
	var usage syscall.Rusage
	check(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// A usage is what a finished command took, with its children.
type usage struct {
	output    []byte
	cpu, wall time.Duration
}

func usageOf(cmd *exec.Cmd, output []byte, began time.Time) usage {
	return usage{
		output: output,
		cpu:    cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(),
		wall:   time.Since(began),
	}
}

func run(input string, env []string, words ...string) usage {
	var stderr bytes.Buffer
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Stdin = strings.NewReader(input)
	cmd.Env = append(os.Environ(), env...)
	cmd.Stderr = &stderr

	began := time.Now()
	output, err := cmd.Output()
	if err != nil {
		log.Fatalf("%v: %v\n%s", words, err, &stderr)
	}
	return usageOf(cmd, output, began)
}

// A watched search has also had its processes looked at one by one.
type watched struct {
	usage
	// hostCPU is that of the host, without its plugins.
	hostCPU time.Duration
	// megabytes is the sum of the peak resident sizes of all processes.
	megabytes int
}

// watch runs a search, and looks at its processes twenty times a second.
func watch(args ...string) watched {
	var output bytes.Buffer
	cmd := exec.Command(search, args...)
	cmd.Stdout = &output
	began := time.Now()
	check(cmd.Start())

	var w watched
	host := strconv.Itoa(cmd.Process.Pid)
	peaks := map[string]int{}
	for {
		for _, pid := range append(childrenOf(host), host) {
			peaks[pid] = max(peaks[pid], peakKilobytes(pid))
		}
		cpu, hasEnded := cpuAtEnd(host)
		if hasEnded {
			w.hostCPU = cpu
			break
		}
		time.Sleep(50 * time.Millisecond)
	}
	check(cmd.Wait())

	w.usage = usageOf(cmd, output.Bytes(), began)
	for _, kilobytes := range peaks {
		w.megabytes += kilobytes * 1024 / 1e6
	}
	return w
}

func childrenOf(pid string) []string {
	var pids []string
	for _, path := range must(filepath.Glob("/proc/" + pid + "/task/*/children")) {
		children, _ := os.ReadFile(path) // The thread may have ended meanwhile.
		pids = append(pids, strings.Fields(string(children))...)
	}
	return pids
}

var peakLine = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakKilobytes returns zero for a process that has ended.
func peakKilobytes(pid string) int {
	status, _ := os.ReadFile("/proc/" + pid + "/status")
	match := peakLine.FindSubmatch(status)
	if match == nil {
		return 0
	}
	return must(strconv.Atoi(string(match[1])))
}

// cpuAtEnd reads a process that has ended and has not been waited for. It still shows its own
// times, apart from those of its children.
func cpuAtEnd(pid string) (cpu time.Duration, hasEnded bool) {
	const stateField, userField, systemField = 2, 13, 14
	const tick = 10 * time.Millisecond

	fields := strings.Fields(string(must(os.ReadFile("/proc/" + pid + "/stat"))))
	if fields[stateField] != "Z" {
		return 0, false
	}
	ticks := must(strconv.Atoi(fields[userField])) + must(strconv.Atoi(fields[systemField]))
	return time.Duration(ticks) * tick, true
}

// short rounds a time to three digits.
func short(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}

func ratio[T int | time.Duration](a, b T) float64 { return float64(a) / float64(b) }
