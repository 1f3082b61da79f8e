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
		pids = append(pids, in.runner.pid())
	}

	// The list grows as it is walked, so that it takes in the children's children too.
	for i := 0; i < len(pids); i++ {
		parent := process.Process{Pid: int32(pids[i])}
		// A process without children may give an error, and one that has ended fails in Read.
		children, _ := parent.Children()
		for _, child := range children {
			pids = append(pids, int(child.Pid))
		}
	}
	return Clock{pids: append(pids, os.Getpid())}
}

// Read returns the time that the processes have used. It fails if one of the processes has ended.
func (c Clock) Read() (time.Duration, error) {
	var total time.Duration
	for _, pid := range c.pids {
		used, err := processorTime(pid)
		if err != nil {
			return 0, err
		}
		total += used
	}
	return total, nil
}
