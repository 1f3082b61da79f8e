package process

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

const (
	// pipeTime is how long a process's pipes are read after it has ended. A grandchild may hold them for ever.
	pipeTime = 200 * time.Millisecond
	// endingTime is how long a process that has failed a call is given to show that it is ending.
	endingTime = 2 * pipeTime
)

// A runner is one plugin process, as go-plugin sees it. Unlike go-plugin's own, it
// ends the whole process group, never waits for pipes that a grandchild holds, and
// passes on no output but the handshake.
type runner struct {
	cmd       *exec.Cmd
	output    *tail
	handshake *handshake
	socketDir string

	// process is nil until it has started.
	process atomic.Pointer[os.Process]
	exited  chan struct{}

	// The process is killed if starting ends before spare is called.
	starting context.Context
	spare    func() bool
}

func newRunner(command []string, dir string, output *tail) (*runner, error) {
	program, err := findProgram(command[0], dir)
	if err != nil {
		return nil, err
	}

	cmd := exec.Command(program, command[1:]...)
	cmd.Dir = dir
	cmd.SysProcAttr = isolation()
	cmd.WaitDelay = pipeTime
	return &runner{cmd: cmd, output: output, handshake: newHandshake(), exited: make(chan struct{})}, nil
}

// findProgram looks for a bare name on the PATH, and for a relative path in dir.
func findProgram(path, dir string) (string, error) {
	bare := filepath.Base(path) == path
	if !bare && !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}

	found, err := exec.LookPath(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", fmt.Errorf("%s does not exist; build it, or correct the command", path)
	case errors.Is(err, exec.ErrNotFound) || errors.Is(err, exec.ErrDot):
		return "", fmt.Errorf("%s is not on the PATH; for a file of that name, write ./%[1]s", path)
	case err != nil:
		return "", fmt.Errorf("%s is not executable; use chmod +x, or put its interpreter first in the command", path)
	}
	return found, nil
}

func (r *runner) Start(context.Context) error {
	// The plugin's standard input stays open for as long as the host lives.
	if _, err := r.cmd.StdinPipe(); err != nil {
		return err
	}
	stdout, sink := io.Pipe()
	r.cmd.Stdout = sink
	r.cmd.Stderr = r.output.writer()

	started := make(chan error)
	go func() {
		r.run(started)
		_ = sink.Close()
		close(r.exited)
	}()
	if err := <-started; err != nil {
		return fmt.Errorf("%w; is it a program for this system, or a script with a valid #! line?", err)
	}

	go r.handshake.read(stdout, r.output.writer())
	r.spare = context.AfterFunc(r.starting, r.kill)
	return nil
}

// run starts the process, reports on that, and returns when the process has ended.
func (r *runner) run(started chan<- error) {
	// Linux signals the plugin when the thread that started it ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	if err := r.cmd.Start(); err != nil {
		started <- err
		return
	}
	r.process.Store(r.cmd.Process)
	started <- nil

	// How it ended stays in cmd.ProcessState.
	_ = r.cmd.Wait()
	killGroup(r.cmd.Process)
}

// pid returns the number of the process, or zero if it has not started.
func (r *runner) pid() int {
	process := r.process.Load()
	if process == nil {
		return 0
	}
	return process.Pid
}

// status says how the process ended, or "" if it is still running after a moment.
func (r *runner) status() string {
	select {
	case <-r.exited:
		return r.cmd.ProcessState.String()
	case <-time.After(endingTime):
		return ""
	}
}

// kill ends the process and its group, and waits for that.
func (r *runner) kill() {
	process := r.process.Load()
	if process == nil {
		return
	}
	select {
	case <-r.exited:
		// Its number may be another process's by now.
	default:
		killGroup(process)
		<-r.exited
	}
}

// The methods below are the rest of what go-plugin asks of a runner.

func (r *runner) Kill(context.Context) error {
	r.kill()
	return nil
}

func (r *runner) Wait(context.Context) error {
	<-r.exited
	return nil
}

func (r *runner) ID() string {
	if r.pid() == 0 {
		return ""
	}
	return strconv.Itoa(r.pid())
}

func (r *runner) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}

func (r *runner) Name() string                    { return r.cmd.Path }
func (r *runner) Diagnose(context.Context) string { return "" }
func (r *runner) Stdout() io.ReadCloser           { return r.handshake.reader }
func (r *runner) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
