// Package signals names the signals that ask a run to stop.
package signals

import (
	"os"
	"syscall"
)

// Stop lists them. The host checkpoints and stops on each; plugins ignore them.
var Stop = append([]os.Signal{os.Interrupt, syscall.SIGTERM}, Warning...)
