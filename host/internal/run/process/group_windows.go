package process

import (
	"os"
	"syscall"
)

// isolation gives a plugin its own process group, which Ctrl-C does not reach.
func isolation() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// killGroup kills only the process itself, since Windows cannot kill a group.
func killGroup(p *os.Process) { _ = p.Kill() }
