package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"polarsearch/internal/slow"
)

// The steps keep the plugin in a call nearly all the time, and each call well within its timeout.
const busyPlugin = `m = 5
rounds = 1000000
[[strategy]]
name = "mine"
command = ["faulty", "none"]
walkers = 1
steps = 50000
timeout = "3s"
`

func TestASuspendedSearchBlamesNoPlugin(t *testing.T) {
	slow.Test(t)
	for _, pluginsToo := range []bool{false, true} {
		t.Run(fmt.Sprint("plugins too: ", pluginsToo), func(t *testing.T) {
			t.Parallel()
			d := watched(t)
			d.write("c.toml", busyPlugin)
			host, stderr := d.start("run", "--config", "c.toml")

			suspended := []int{host.Process.Pid}
			if pluginsToo {
				suspended = d.pids()
			}
			for _, pid := range suspended {
				_ = syscall.Kill(pid, syscall.SIGSTOP)
			}
			time.Sleep(4 * time.Second)
			for _, pid := range suspended {
				_ = syscall.Kill(pid, syscall.SIGCONT)
			}

			// This leaves time for a timeout to be reported, if there was one.
			time.Sleep(time.Second)
			_ = host.Process.Signal(syscall.SIGTERM)
			if err := host.Wait(); err != nil || strings.Contains(stderr.String(), "mine failed") {
				t.Errorf("%v\n%s", err, stderr)
			}
		})
	}
}

// pids returns the numbers of the processes that the desk has started.
func (d *desk) pids() []int {
	var pids []int
	for _, path := range d.processes() {
		pid, err := strconv.Atoi(filepath.Base(filepath.Dir(path)))
		if err != nil {
			d.Fatal(err)
		}
		pids = append(pids, pid)
	}
	return pids
}
