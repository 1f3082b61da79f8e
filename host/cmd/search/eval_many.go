package main

import (
	"bufio"
	"errors"
	"fmt"
	"runtime/debug"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/command/eval"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/text"
)

// runMany prints a row or a line of JSON for each function, as soon as it and all before it are known.
func (f *evalFlags) runMany(cmd *cobra.Command, paths []string, meter *progress.Meter) error {
	l := &listing{out: bufio.NewWriterSize(cmd.OutOrStdout(), 1<<16), meter: meter}
	if err := f.chooseWriter(l, paths); err != nil {
		return err
	}

	batch := eval.Batch{Options: f.checkOptions(meter), Deliver: l.add, Idle: l.out.Flush, Lines: f.json}

	// Without this, the garbage of the earlier functions would pile up past a small --max-memory.
	const programBytes = 32 << 20
	debug.SetMemoryLimit(batch.MaxMemory + programBytes)

	stopped := batch.Run(cmd.Context(), f.files.Jobs(paths, f.request))
	meter.Close()
	if err := l.out.Flush(); err != nil {
		return failed(err)
	}
	if l.leftOut {
		f.noteLimit(meter)
	}
	if stopped != nil {
		return failed(stopped)
	}
	return l.verdict()
}

func (f *evalFlags) chooseWriter(l *listing, paths []string) error {
	if f.json {
		l.write = func(r *eval.Result) error { return r.WriteLine(l.out) }
		return nil
	}

	layout := eval.Layout{Request: f.request, Components: f.files.AllComponents || f.files.Component != 0}
	for _, path := range paths {
		layout.SourceWidth = max(layout.SourceWidth, utf8.RuneCountInString(text.Line(eval.Source(path))))
	}
	if f.files.EachLine {
		layout.SourceWidth += len(":9999")
	}

	if f.csv {
		l.write = eval.NewCSV(l.out, layout).Write
	} else {
		l.write = eval.NewTable(l.out, layout).Write
	}
	return layout.Check()
}

// A listing prints results, says their warnings and errors on standard error, and counts them.
type listing struct {
	out   *bufio.Writer
	write func(*eval.Result) error
	meter *progress.Meter

	results, unread, broken int
	// leftOut is set once a result has lacked memory.
	leftOut bool
	// lastSource is that of the last result. The components of an S-box share their source and its warnings.
	lastSource string
}

func (l *listing) add(r *eval.Result) error {
	l.meter.Hide()
	if err := l.tell(r); err != nil {
		return err
	}

	l.results++
	if r.Report != nil && len(r.LeftOut) > 0 {
		l.leftOut = true
	}
	if r.Unreadable() {
		l.unread++
	} else if r.Error != "" {
		l.broken++
	}
	return l.write(r)
}

// tell says on standard error what a result has to say there.
func (l *listing) tell(r *eval.Result) error {
	warnings := r.Warnings
	if ofSameSBox := r.Source == l.lastSource; ofSameSBox {
		warnings = nil
	}
	l.lastSource = r.Source
	if len(warnings) == 0 && r.Error == "" {
		return nil
	}

	// On a terminal, the message must follow the rows before it.
	if err := l.out.Flush(); err != nil {
		return err
	}
	warn(l.meter, r.Source, warnings)
	if r.Unreadable() {
		l.meter.Note("search: %s", r.Error)
	} else if r.Error != "" {
		l.meter.Note("search: %s: %s", r.Source, r.Error)
	}
	return nil
}

// verdict returns the error that gives the exit status, or nil.
func (l *listing) verdict() error {
	switch {
	case l.unread > 0:
		return fmt.Errorf("%s could not be read", text.Count(l.unread, "input"))
	case l.broken > 0:
		return failed(fmt.Errorf("%s broke off", text.Count(l.broken, "evaluation")))
	case l.results == 0:
		return errors.New("the input is empty: there is no function in it")
	}
	return nil
}
