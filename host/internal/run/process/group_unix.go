//go:build unix

package process

import (
	"os"
	"syscall"
)

// isolation gives a plugin its own process group, which Ctrl-C does not reach.
// Neither does Ctrl-Z: the plugin finishes its call, and then waits idly for the host.
func isolation() *syscall.SysProcAttr {
	attr := &syscall.SysProcAttr{Setpgid: true}
	dieWithHost(attr)
	return attr
}

// killGroup kills a process and all that it started. It is no error if they have ended.
func killGroup(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
