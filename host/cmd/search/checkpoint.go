package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/checkpoint"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/shell"
)

// saving is the flag --checkpoint of eval and verify.
type saving struct {
	dir string
	// folder is nil until open has been called, and without the flag.
	folder *checkpoint.Folder
}

func (s *saving) register(cmd *cobra.Command) {
	parse := func(dir string) (string, error) {
		if dir == "" {
			return "", errors.New("name a folder")
		}
		return dir, nil
	}
	cmd.Flags().Var(&checked[string]{value: &s.dir, parse: parse, kind: "DIR"}, "checkpoint",
		"save long checks in this folder, and take up those that were stopped")
}

// open opens the folder, if the flag names one.
func (s *saving) open(warn func(format string, args ...any)) (err error) {
	if s.dir == "" {
		return nil
	}
	s.folder, err = checkpoint.Open(s.dir, warn)
	if err != nil {
		return fmt.Errorf("--checkpoint: %w", err)
	}
	return nil
}

// addTo returns the options with the folder as their checkpoint.
func (s *saving) addTo(o immunity.Options) immunity.Options {
	if s.folder != nil {
		o.Checkpoint = s.folder
	}
	return o
}

// watch returns what shows the checks of a command. narrowing tells how to ask that command for less.
func (s *saving) watch(meter *progress.Meter, narrowing string) progress.Watch {
	keeping := "With --checkpoint DIR it can be stopped and taken up again."
	if s.dir != "" {
		keeping = "It is saved as it goes, so you can stop it and take it up again."
	}
	return meter.Watch("checking", keeping+" "+narrowing)
}

// takenUp says what has been read of earlier work since the last call, and is empty if nothing has.
func (s *saving) takenUp() string {
	if s.folder == nil {
		return ""
	}
	return s.folder.TakenUp()
}

// noteStop tells how to go on, if the error is that of a stop.
func (s *saving) noteStop(meter *progress.Meter, err error) {
	if !errors.Is(err, context.Canceled) {
		return
	}
	if s.folder == nil {
		if meter.Announced() {
			meter.Note("the check was not saved; with --checkpoint DIR, a stop loses next to nothing")
		}
		return
	}

	if fault := s.folder.Fault(); fault != nil {
		meter.Warn("warning: the latest work is lost, as it could not be saved: %v", fault)
	}
	meter.Note("go on with: %s", shell.Command(append([]string{"search"}, os.Args[1:]...)...))
}
