package awake

import (
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/shirou/gopsutil/v4/process"
)

// measureActivity asks the system how active this process has been. Only Linux tells how long a
// thread has waited for a processor. Elsewhere the processor time of the whole process stands in.
func measureActivity() activity {
	if runtime.GOOS == "linux" {
		if threads := scheduledThreads(); len(threads) > 0 {
			return threads
		}
	}

	self := process.Process{Pid: int32(os.Getpid())}
	times, err := self.Times()
	if err != nil {
		return nil
	}
	seconds := times.User + times.System
	return activity{"all": time.Duration(seconds * float64(time.Second))}
}

// scheduledThreads reads the statistics of Linux's scheduler. A thread's file begins with the
// nanoseconds that it has run, and those that it has waited to run.
func scheduledThreads() activity {
	const folder = "/proc/self/task/"
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil
	}

	threads := activity{}
	for _, entry := range entries {
		statistics, err := os.ReadFile(folder + entry.Name() + "/schedstat")
		if err != nil {
			// The thread has ended, or the kernel keeps no such file.
			continue
		}
		var ran, waited time.Duration
		_, err = fmt.Sscan(string(statistics), &ran, &waited)
		if err == nil && ran > 0 {
			threads[entry.Name()] = ran + waited
		}
	}
	return threads
}
