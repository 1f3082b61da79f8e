package main

import (
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/command/eval"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/sys/progress"
)

// runOne evaluates or writes the one function of a file.
func (f *evalFlags) runOne(cmd *cobra.Command, path string, meter *progress.Meter) error {
	// Standard input may wait for a user who is typing.
	if path != eval.StandardInput {
		meter.Step("reading", 0)
	}
	var in eval.Input
	err := interruptible(cmd.Context(), func() (err error) {
		in, err = f.files.Read(path)
		return err
	})
	if err != nil {
		return err
	}
	warn(meter, eval.Source(path), in.Warnings)

	if f.format != "" {
		meter.Note("read as %s", in.ReadAs)
		return f.write(cmd, in.Function, meter)
	}
	return f.printCriteria(cmd, in, eval.Source(path), meter)
}

// printCriteria prints what is known even if the work is stopped.
func (f *evalFlags) printCriteria(cmd *cobra.Command, in eval.Input, source string, meter *progress.Meter) error {
	sheet := eval.NewSheet(cmd.OutOrStdout(), f.request)
	news := &bulletin{meter: meter}
	var printErr error
	soFar := func(partial *eval.Result) {
		if !f.json && printErr == nil {
			meter.Hide()
			printErr = sheet.Partial(partial)
			meter.Step("computing", 0)
		}
		news.update(sheet.Ahead(partial))
	}

	meter.Step("the Walsh spectrum", 0)
	result, stopped := eval.Follow(cmd.Context(), in, f.request, f.checkOptions(meter), soFar)
	news.close()
	meter.Close()
	if printErr != nil {
		return failed(printErr)
	}

	result.Source = source
	if f.json {
		printErr = result.WriteIndented(cmd.OutOrStdout())
	} else {
		printErr = sheet.Finish(result)
	}
	if printErr != nil {
		return failed(printErr)
	}
	if len(result.LeftOut) > 0 {
		f.noteLimit(meter)
	}
	return failed(stopped)
}

// A bulletin tells on standard error what is known, but cannot go to standard output yet.
type bulletin struct {
	meter *progress.Meter

	mu    sync.Mutex
	timer *time.Timer
	// waiting is what is known, and told what has been said.
	waiting, told []string
}

// bulletinDelay keeps the bulletin silent when the results follow at once.
const bulletinDelay = 500 * time.Millisecond

func (b *bulletin) update(known []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, fact := range known {
		if !slices.Contains(b.told, fact) && !slices.Contains(b.waiting, fact) {
			b.waiting = append(b.waiting, fact)
		}
	}
	if b.timer == nil {
		b.timer = time.AfterFunc(bulletinDelay, b.tell)
	}
}

func (b *bulletin) tell() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.waiting) > 0 {
		b.meter.Note("known so far: %s", strings.Join(b.waiting, ", "))
	}
	b.told = append(b.told, b.waiting...)
	b.waiting = nil
	b.timer = nil
}

// close drops what is not told yet.
func (b *bulletin) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.waiting = nil
}

// write writes a function in the form that --format names.
func (f *evalFlags) write(cmd *cobra.Command, function *boolfn.Func, meter *progress.Meter) error {
	// Interpolation keeps three 32-bit numbers for each input.
	univariateBytes := int64(12) << function.N()
	if f.format == forms.Univariate && univariateBytes > f.limit().Bytes {
		return errors.New(criteria.LeftOut("the univariate form", univariateBytes))
	}

	out := afterMeter{Writer: cmd.OutOrStdout(), meter: meter}
	work := func() error { return forms.Write(out, function, f.format) }
	if f.format == forms.Sage {
		meter.Step("the Walsh spectrum", 0)
		in := eval.Input{Function: function}
		claims, err := eval.Evaluate(cmd.Context(), in, f.sageRequest(function.N()), f.checkOptions(meter))
		if err != nil {
			return failed(err)
		}
		work = func() error {
			return forms.WriteSage(out, function, claims.Report, *claims.Spectral, claims.Annihilators)
		}
	}

	meter.Step("writing the "+f.format+" form", 0)
	return failed(interruptible(cmd.Context(), work))
}

// sageRequest returns what a script claims. Unless the user asks, that takes no long linear algebra.
func (f *evalFlags) sageRequest(n int) eval.Request {
	const largestQuick = 16
	request := f.request
	if request.Criteria == nil && n > largestQuick {
		request.Criteria = []string{eval.Nonlinearity, eval.Degree, eval.Correlation, eval.Indicators, eval.Propagation}
	}
	return request
}

// afterMeter closes the meter before the first output.
type afterMeter struct {
	io.Writer
	meter *progress.Meter
}

func (w afterMeter) Write(data []byte) (int, error) {
	w.meter.Close()
	return w.Writer.Write(data)
}
