package process

import (
	"time"

	"golang.org/x/sys/unix"
)

// processorTime reads the clock that clock_getcpuclockid(3) names. It is exact,
// where /proc counts in hundredths of a second.
func processorTime(pid int) (time.Duration, error) {
	// A clock's number is the complement of the process's, above three bits for the kind of clock.
	const kindBits, schedulerTime = 3, 2
	clock := int32(^pid<<kindBits | schedulerTime)

	var used unix.Timespec
	err := unix.ClockGettime(clock, &used)
	return time.Duration(used.Nano()), err
}
