package memory

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

// ulimits returns what the limits of `ulimit -v` and `ulimit -d` leave to the process. Both count
// addresses, of which Go has taken over a gigabyte before the program begins.
func ulimits() []supply {
	// This stays zero if the file cannot be read.
	var allPages, dataPages, other int64
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &allPages, &other, &other, &other, &other, &dataPages)
	}

	return []supply{
		leftBy(unix.RLIMIT_AS, allPages, "ulimit -v"),
		leftBy(unix.RLIMIT_DATA, dataPages, "ulimit -d"),
	}
}

func leftBy(resource int, takenPages int64, command string) supply {
	var limit unix.Rlimit
	err := unix.Getrlimit(resource, &limit)
	if err != nil || limit.Cur > math.MaxInt64 {
		return supply{}
	}

	left := int64(limit.Cur) - takenPages*int64(os.Getpagesize())
	return supply{bytes: max(left, mebibyte), owner: "addresses that `" + command + "` leaves", keptParts: addressParts}
}
