//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// watch runs a search, and returns the CPU time of the host alone, that of all its
// processes, the sum of their peak resident sizes, and the summary.
func watch(args ...string) (host time.Duration, all usage, megabytes int) {
	cmd := exec.Command(search, args...)
	var output bytes.Buffer
	cmd.Stdout = &output
	began := time.Now()
	must(0, cmd.Start())
	peaks, peak := map[string]int{}, regexp.MustCompile(`VmHWM:\s*(\d+) kB`)
	for pid := strconv.Itoa(cmd.Process.Pid); ; time.Sleep(50 * time.Millisecond) {
		pids := []string{pid}
		for _, path := range must(filepath.Glob("/proc/" + pid + "/task/*/children")) {
			children, _ := os.ReadFile(path)
			pids = append(pids, strings.Fields(string(children))...)
		}
		for _, p := range pids {
			status, _ := os.ReadFile("/proc/" + p + "/status")
			if m := peak.FindSubmatch(status); m != nil {
				peaks[p] = must(strconv.Atoi(string(m[1])))
			}
		}
		// Until it is waited for, a process that has ended still shows its own times, in hundredths.
		if stat := strings.Fields(string(must(os.ReadFile("/proc/" + pid + "/stat")))); stat[2] == "Z" {
			host = time.Duration(must(strconv.Atoi(stat[13]))+must(strconv.Atoi(stat[14]))) * 10 * time.Millisecond
			break
		}
	}
	must(0, cmd.Wait())
	for _, kilobytes := range peaks {
		megabytes += kilobytes * 1024 / 1e6
	}
	return host, usage{output.Bytes(), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), time.Since(began)}, megabytes
}

func hunt() {
	dir := must(os.MkdirTemp("", "bench"))
	defer os.RemoveAll(dir)
	host, two, megabytes := watch("--config", "configs/m7.toml", "--out", dir+"/two", "--workers", "2", "--json")
	one := run("", nil, search, "--config", "configs/m7.toml", "--out", dir+"/one", "--workers", "1")
	// With one step a round, what is left is the start, the calls and the checks, on both sides.
	idle := regexp.MustCompile(`steps = \d+`).ReplaceAll(must(os.ReadFile(dir+"/two/config.toml")), []byte("steps = 1"))
	must(0, os.WriteFile(dir+"/idle.toml", idle, 0o644))
	calls := run("", nil, search, "--config", dir+"/idle.toml", "--out", dir+"/idle", "--workers", "2")

	fmt.Printf("\nconfigs/m7.toml: %v on two workers, %v of CPU time, %d MB in all\n", short(two.wall), short(two.cpu), megabytes)
	fmt.Printf("  two workers against one: %.2f times\n", float64(one.wall)/float64(two.wall))
	fmt.Printf("  the host, its checks included: %.1f%% of the CPU time\n", 100*float64(host)/float64(two.cpu))
	fmt.Printf("  host and plugins, on the same calls with one step each: %.1f%%\n", 100*float64(calls.cpu)/float64(two.cpu))
	var summary struct {
		Strategies []struct {
			Name           string
			Steps, Seconds float64
		}
	}
	must(0, json.Unmarshal(two.output, &summary))
	f := balanced(14)
	full := cpuOf(func() { f.Nonlinearity() })
	for _, s := range summary.Strategies {
		if step := s.Seconds / s.Steps; s.Name == "kloosterman" {
			fmt.Printf("  kloosterman prices a swap in %.1fns, %.0f times as fast as a transform of %v\n", 1e9*step, full.Seconds()/step, short(full))
		}
	}
}
