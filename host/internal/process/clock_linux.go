package process

import (
	"time"

	"golang.org/x/sys/unix"
)

// processorTime reads the clock that clock_getcpuclockid(3) names. It is exact,
// where /proc counts in hundredths of a second.
func processorTime(pid int) (time.Duration, error) {
	var t unix.Timespec
	err := unix.ClockGettime(int32(^pid<<3|2), &t)
	return time.Duration(t.Nano()), err
}
