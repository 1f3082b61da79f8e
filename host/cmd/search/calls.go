package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/command/calls"
)

// callsCommand is the hidden subcommand by which the Python package starts the program.
const callsCommand = "serve-calls"

// configTextKey is the key in a command's context of a config that came with a call, and has no file.
type configTextKey struct{}

func serveCalls() int {
	// Ctrl-C reaches Python too, which decides what it stops. If Python has gone, a search must still
	// store its state, so a broken pipe ends nothing. Ignoring the signals would pass that on to plugins.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGPIPE)

	// On Windows, Python sees Ctrl-C only once its read has returned.
	stops := []os.Signal{syscall.SIGTERM}
	if runtime.GOOS == "windows" {
		stops = append(stops, os.Interrupt)
	}
	ctx, release := signal.NotifyContext(context.Background(), stops...)
	defer release()

	server := calls.Server{
		Run:       runCalled,
		Parse:     parseCalled,
		IsRefusal: func(err error) bool { return exitStatus(err) == exitUsage },
	}
	err := server.Serve(ctx, os.Stdin, os.Stdout)
	if err != nil {
		fmt.Fprintln(os.Stderr, "search:", err)
		return exitFailed
	}
	return 0
}

func runCalled(ctx context.Context, c calls.Command) error {
	root := newRoot()
	root.SetArgs(c.Args)
	root.SetIn(c.Stdin)
	root.SetOut(c.Stdout)
	root.SetErr(c.Stderr)

	// The caller has no use for the advice to see --help.
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return err })
	return root.ExecuteContext(context.WithValue(ctx, configTextKey{}, c.Config))
}

// calledConfig returns the text of the config that came with a call, or nil.
func calledConfig(ctx context.Context) []byte {
	config, _ := ctx.Value(configTextKey{}).([]byte)
	return config
}

// parseCalled reads the flags of `search eval`.
func parseCalled(args []string, warn func(format string, args ...any)) (calls.Settings, error) {
	_, err := boolfn.Instructions()
	if err != nil {
		return calls.Settings{}, err
	}

	f := &evalFlags{}
	err = f.command().Flags().Parse(args)
	if err != nil {
		return calls.Settings{}, err
	}
	err = f.request.Check()
	if err != nil {
		return calls.Settings{}, err
	}
	err = f.saving.open(warn)
	if err != nil {
		return calls.Settings{}, err
	}
	return calls.Settings{Files: f.files, Request: f.request, Limits: f.saving.addTo(f.limits())}, nil
}
