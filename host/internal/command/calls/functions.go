package calls

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/command/eval"
	"polarsearch/host/internal/function/forms"
)

// turn is the time after which a call begins no further function. The caller cannot know what its functions
// cost, and this way it gets each result soon, and no work goes on while it does not wait for any.
const turn = 100 * time.Millisecond

var errTurnOver = errors.New("the call's turn is over")

// Settings say how to read functions, and what to compute of them.
type Settings struct {
	Files eval.Files
	// Request must have passed Check.
	Request eval.Request
	Limits  immunity.Options
}

// A source is a function as a text, or the path of its file.
type source struct {
	Text string `json:"text"`
	Path string `json:"path"`
	// Form, unless it is empty, takes the place of the one in the settings.
	Form string `json:"form"`
}

// open returns the reader of a source, and the path to give it.
func (s Settings) open(from source) (files eval.Files, path string) {
	files = s.Files
	if from.Form != "" {
		files.Options.Form = from.Form
	}
	if from.Path != "" {
		return files, from.Path
	}
	files.Stdin = strings.NewReader(from.Text)
	return files, eval.StandardInput
}

// unnamed returns a message without the name of standard input, which a text only passes for.
func unnamed(message string) string {
	return strings.TrimPrefix(message, eval.Source(eval.StandardInput)+": ")
}

func (s Settings) read(from source) (eval.Input, error) {
	files, path := s.open(from)
	input, err := files.Read(path)
	if err != nil {
		return eval.Input{}, errors.New(unnamed(err.Error()))
	}
	return input, nil
}

// components writes a line of JSON for each component of each S-box, and after them one with the worst.
func (s Settings) components(ctx context.Context, sources []source, out io.Writer) error {
	s.Files.AllComponents = true
	for _, from := range sources {
		deliver := func(r *eval.Result) error {
			r.Source = from.Path
			r.Error = unnamed(r.Error)
			return r.WriteLine(out)
		}

		files, path := s.open(from)
		err := eval.Batch{Options: s.Limits, Deliver: deliver}.Run(ctx, files.Jobs([]string{path}, s.Request))
		if err != nil {
			return err
		}
	}
	return nil
}

func (s Settings) writeBits(sources []source, out io.Writer, say remarks) error {
	for _, from := range sources {
		input, err := s.read(from)
		if err != nil {
			return err
		}
		for _, warning := range input.Warnings {
			say.Warn(warning)
		}

		err = forms.Write(out, input.Function, forms.Bits)
		if err != nil {
			return err
		}
	}
	return nil
}

// evaluate writes a line of JSON for the first function, and for as many of the next as begin within the turn.
func (s Settings) evaluate(ctx context.Context, sources []source, out io.Writer) error {
	began := time.Now()
	// The batch delivers a job's result after its Read has returned, so this needs no lock.
	tooLate := make([]bool, len(sources))

	jobs := make([]eval.Job, len(sources))
	for i, from := range sources {
		read := func() (eval.Input, error) {
			tooLate[i] = i > 0 && time.Since(began) > turn
			if tooLate[i] {
				return eval.Input{}, errTurnOver
			}
			return s.read(from)
		}
		jobs[i] = eval.Job{Source: from.Path, Read: read, Bytes: len(from.Text), Request: s.Request}
	}

	delivered := 0
	deliver := func(r *eval.Result) error {
		if tooLate[delivered] {
			return errTurnOver
		}
		delivered++
		return r.WriteLine(out)
	}

	err := eval.Batch{Options: s.Limits, Deliver: deliver, Lines: true}.Run(ctx, slices.Values(jobs))
	if errors.Is(err, errTurnOver) {
		return nil
	}
	return err
}
