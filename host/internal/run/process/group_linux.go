package process

import "syscall"

// dieWithHost ends even a plugin that is frozen, or does not watch its standard input.
func dieWithHost(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
