package calls

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/eval"
	"polarsearch/host/internal/forms"
	"polarsearch/host/internal/text"
)

// turn is the time after which a call begins no further function. The caller cannot know what its functions
// cost, and this way it gets each result soon, and no work goes on while it does not wait for any.
const turn = 100 * time.Millisecond

var errTurnOver = errors.New("the call's turn is over")

// Settings say how to read functions, and what to compute of them.
type Settings struct {
	Input forms.Options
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

func (s Settings) read(from source) (eval.Input, error) {
	if from.Form != "" {
		s.Input.Form = from.Form
	}
	if from.Path == "" {
		return s.readText(strings.NewReader(from.Text))
	}

	file, err := text.Open(from.Path, forms.MaxBytes)
	if err != nil {
		return eval.Input{}, err
	}
	defer file.Close()

	s.Input.Name = from.Path
	input, err := s.readText(file)
	return input, text.PathError(from.Path, err)
}

func (s Settings) readText(r io.Reader) (eval.Input, error) {
	reading, err := forms.Read(r, s.Input)
	if err != nil {
		return eval.Input{}, err
	}
	return eval.Input{Function: reading.Func, ReadAs: reading.Form, Warnings: reading.Warnings}, nil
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

	err := eval.Batch{Options: s.Limits, Deliver: deliver}.Run(ctx, slices.Values(jobs))
	if errors.Is(err, errTurnOver) {
		return nil
	}
	return err
}
