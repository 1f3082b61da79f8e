package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/command/eval"
	"polarsearch/host/internal/command/improve"
	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/hunt"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
)

// chooseForMany fills in the search for the functions on the lines of the file.
func (f *improveFlags) chooseForMany(cmd *cobra.Command, setup *hunt.Setup) error {
	// A shard that has begun keeps its own frames, so that a requeued task can repeat its command.
	begun, err := store.BegunWithTables(f.out, f.shard)
	if err != nil {
		return err
	}
	if begun != nil {
		setup.Meter.Note("the shard goes on with the functions that it began with")
		setup.ConfigText = []byte(begun.Header.Config)
		return nil
	}

	bases, err := f.readMany(cmd, setup.Meter)
	if err != nil {
		return err
	}
	err = f.checkTarget(bases.N())
	if err != nil {
		return err
	}
	leaveOut := func(cause error) { setup.Meter.Warn("warning: this function is left out: %v", cause) }
	err = bases.Plan(cmd.Context(), f.requirements(), f.options(setup.Meter), leaveOut)
	if err != nil {
		return fmt.Errorf("%s: %w", eval.Source(f.path), err)
	}
	setup.Meter.Note("%s", strings.TrimSpace(bases.Text()))

	frames := bases.Frames()
	setup.ConfigText = bases.Config(frames, f.target, f.isTimed())
	setup.Texts = map[string]string{config.TextName(frames): frames}
	setup.Tables = bases.Tables()
	return nil
}

// readMany reads all the lines before any work is done, so that a fault in the last is not found an hour later.
func (f *improveFlags) readMany(cmd *cobra.Command, meter *progress.Meter) (*improve.Bases, error) {
	f.files.Stdin = cmd.InOrStdin()
	f.files.MaxLine = min(f.limit().Bytes, forms.MaxBytes)

	bases := &improve.Bases{}
	add := func(source string, in eval.Input, err error) error {
		if err != nil {
			return err
		}
		for _, warning := range in.Warnings {
			meter.Warn("%s: %s", source, warning)
		}

		// The label must not depend on the file's name, or the same functions would give another run.
		line := "line " + source[strings.LastIndex(source, ":")+1:]
		err = bases.Add(fmt.Sprintf("%.100s", cmp.Or(in.Label, line)), in.Function)
		if err != nil {
			return fmt.Errorf("%s: %w", source, err)
		}
		return nil
	}

	err := interruptible(cmd.Context(), func() error { return f.files.Each(f.path, add) })
	if err != nil {
		return nil, err
	}
	if bases.Count() == 0 {
		return nil, fmt.Errorf("%s: %w", eval.Source(f.path), forms.ErrEmpty)
	}
	return bases, nil
}
