// Command search hunts for Boolean functions for stream ciphers, and evaluates them.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"

	"polarsearch/host/internal/run/verify"
	"polarsearch/host/internal/sys/text"
	"polarsearch/internal/signals"
)

// Exit statuses.
const (
	exitFailed = 1
	exitUsage  = 2
)

// A failure is an error of a run or a check. Any other error is one of usage or input.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed marks an error as a failure, and keeps nil.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// errWarned is the cause of a stop that Slurm's warning of the time limit asked for.
var errWarned = errors.New("the time limit is near")

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	if len(args) == 2 && args[0] == serveCommand {
		return serve(args[1])
	}
	if len(args) == 1 && args[0] == callsCommand {
		return serveCalls()
	}

	out := &output{Writer: os.Stdout}
	root := newRoot()
	root.SetArgs(args)
	root.SetOut(out)
	err := out.blame(root.ExecuteContext(untilSignal()))
	if err == nil {
		return 0
	}

	if errors.Is(err, context.Canceled) {
		err = failed(errors.New("stopped before the end"))
	}
	fmt.Fprintln(os.Stderr, "search:", text.Lines(err.Error()))
	return exitStatus(err)
}

func exitStatus(err error) int {
	_, isFailure := errors.AsType[failure](err)
	_, isFalseClaim := errors.AsType[*verify.MismatchError](err)
	if isFailure || isFalseClaim {
		return exitFailed
	}
	return exitUsage
}

// untilSignal returns a context that the first signal cancels. A second Ctrl-C ends the program.
func untilSignal() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	received := make(chan os.Signal, 4)
	signal.Notify(received, signals.Stop...)

	go func() {
		first := <-received
		if slices.Contains(signals.Warning, first) {
			cancel(errWarned)
		} else {
			cancel(nil)
		}

		for s := range received {
			if s == os.Interrupt {
				fmt.Fprintln(os.Stderr, "\nsearch: stopped at once")
				os.Exit(exitFailed)
			}
		}
	}()
	return ctx
}

// interruptible runs work that takes no context, and gives up on it when ctx ends.
func interruptible(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
