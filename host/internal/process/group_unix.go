//go:build unix

package process

import (
	"os"
	"syscall"
)

// isolation gives a plugin its own process group, which Ctrl-C does not reach.
func isolation() *syscall.SysProcAttr {
	attr := &syscall.SysProcAttr{Setpgid: true}
	dieWithHost(attr)
	return attr
}

func killGroup(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
