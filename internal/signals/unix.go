//go:build unix

package signals

import (
	"os"
	"syscall"
)

// Warning holds the signal that Slurm sends before a job's time limit, where it exists.
var Warning = []os.Signal{syscall.SIGUSR1}
