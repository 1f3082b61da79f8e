package process

import (
	"os"
	"time"

	"github.com/shirou/gopsutil/v4/process"
)

// A Clock reads the processor time of the host and of a pool's processes together.
type Clock struct{ pids []int }

// Clock follows the processes that are idle now, and their children.
func (p *Pool) Clock() Clock {
	p.mu.Lock()
	defer p.mu.Unlock()
	var pids []int
	for _, in := range p.idle {
		pids = append(pids, in.runner.cmd.Process.Pid)
	}
	for i := 0; i < len(pids); i++ {
		children, _ := (&process.Process{Pid: int32(pids[i])}).Children()
		for _, child := range children {
			pids = append(pids, int(child.Pid))
		}
	}
	return Clock{append(pids, os.Getpid())}
}

// Read fails if one of the processes has ended.
func (c Clock) Read() (total time.Duration, err error) {
	for _, pid := range c.pids {
		used, err := processorTime(pid)
		if err != nil {
			return 0, err
		}
		total += used
	}
	return total, nil
}
