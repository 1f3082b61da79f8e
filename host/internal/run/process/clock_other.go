//go:build !linux

package process

import (
	"time"

	"github.com/shirou/gopsutil/v4/process"
)

// processorTime returns the time that all threads of a process have used.
func processorTime(pid int) (time.Duration, error) {
	p := process.Process{Pid: int32(pid)}
	times, err := p.Times()
	if err != nil {
		return 0, err
	}
	seconds := times.User + times.System
	return time.Duration(seconds * float64(time.Second)), nil
}
