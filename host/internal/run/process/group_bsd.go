//go:build unix && !linux

package process

import "syscall"

// dieWithHost has no help from the system here: a plugin ends when its standard input does.
func dieWithHost(*syscall.SysProcAttr) {}
