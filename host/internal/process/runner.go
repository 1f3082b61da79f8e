package process

import (
	"bufio"
	"cmp"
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
	"time"
)

// A runner is one plugin process, as go-plugin sees it. Unlike go-plugin's own, it
// ends the whole process group, never waits for pipes that a grandchild holds, and
// passes on no output but the handshake.
type runner struct {
	cmd    *exec.Cmd
	output *tail
	// handshake carries the first line of standard output, which firstLine then holds.
	handshake *io.PipeReader
	firstLine chan string
	exited    chan struct{}
	// The process is killed if abort closes before connected does.
	abort     <-chan struct{}
	connected chan struct{}
}

func newRunner(command []string, dir string, output *tail) (*runner, error) {
	path := command[0]
	if filepath.Base(path) != path && !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	found, err := exec.LookPath(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s does not exist; build it, or correct the command", path)
	case errors.Is(err, exec.ErrNotFound) || errors.Is(err, exec.ErrDot):
		return nil, fmt.Errorf("%s is not on the PATH; for a file of that name, write ./%[1]s", path)
	case err != nil:
		return nil, fmt.Errorf("%s is not executable; use chmod +x, or put its interpreter first in the command", path)
	}
	r := &runner{
		cmd: exec.Command(found, command[1:]...), output: output,
		firstLine: make(chan string, 1), exited: make(chan struct{}), connected: make(chan struct{}),
	}
	r.cmd.Dir, r.cmd.SysProcAttr, r.cmd.WaitDelay = dir, isolation(), 200*time.Millisecond
	return r, nil
}

func (r *runner) Start(context.Context) error {
	// The plugin's standard input stays open for as long as the host lives.
	if _, err := r.cmd.StdinPipe(); err != nil {
		return err
	}
	stdout, sink := io.Pipe()
	r.cmd.Stdout, r.cmd.Stderr = sink, r.output.writer()
	started := make(chan error)
	go func() {
		// Linux signals the plugin when the thread that started it ends.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := r.cmd.Start()
		if started <- err; err == nil {
			_ = r.cmd.Wait()
			killGroup(r.cmd.Process)
		}
		_ = sink.Close()
		close(r.exited)
	}()
	if err := <-started; err != nil {
		return fmt.Errorf("%w; is it a program for this system, or a script with a valid #! line?", err)
	}
	var forward *io.PipeWriter
	r.handshake, forward = io.Pipe()
	go r.readStdout(bufio.NewReaderSize(stdout, 1024), forward)
	go func() {
		select {
		case <-r.abort:
			_ = r.Kill(context.Background())
		case <-r.connected:
		case <-r.exited:
		}
	}()
	return nil
}

func (r *runner) readStdout(stdout *bufio.Reader, forward *io.PipeWriter) {
	line, _ := stdout.ReadSlice('\n')
	first := strings.TrimRight(string(line), "\r\n")
	if len(line) > 0 {
		r.firstLine <- first
		fmt.Fprintln(forward, first)
	}
	_, _ = io.Copy(r.output.writer(), stdout)
	_ = forward.Close()
}

// status says how the process ended, or "" if it is still running after a moment.
func (r *runner) status() string {
	select {
	case <-r.exited:
		return cmp.Or(r.cmd.ProcessState.String(), "ended")
	case <-time.After(400 * time.Millisecond):
		return ""
	}
}

func (r *runner) Kill(context.Context) error {
	select {
	case <-r.exited:
	default:
		if r.cmd.Process != nil {
			killGroup(r.cmd.Process)
			<-r.exited
		}
	}
	return nil
}

func (r *runner) Wait(context.Context) error {
	<-r.exited
	return nil
}

func (r *runner) ID() string {
	if r.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(r.cmd.Process.Pid)
}

// PluginToHost keeps the host from dialling anything but this machine.
func (r *runner) PluginToHost(network, address string) (string, string, error) {
	if network == "tcp" && !strings.HasPrefix(address, "127.0.0.1:") && !strings.HasPrefix(address, "[::1]:") {
		return "", "", errors.New("a TCP address must be on 127.0.0.1 or [::1]")
	}
	return network, address, nil
}

func (r *runner) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}

func (r *runner) Name() string                    { return r.cmd.Path }
func (r *runner) Diagnose(context.Context) string { return "" }
func (r *runner) Stdout() io.ReadCloser           { return r.handshake }
func (r *runner) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }

// socketParent returns a folder short enough for the path of a Unix socket.
func socketParent() string {
	if info, err := os.Stat(os.TempDir()); runtime.GOOS != "windows" && (len(os.TempDir()) > 55 || err != nil || !info.IsDir() || !filepath.IsAbs(os.TempDir())) {
		return "/tmp"
	}
	return os.TempDir()
}
