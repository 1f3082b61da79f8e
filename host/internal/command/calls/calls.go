// Package calls answers the calls of the Python package, over the program's standard input and output.
// The package and the program always come in one wheel, so these messages may change with any release.
//
// A request is one line of JSON with an id. Requests are served at the same time, and each is answered by any
// number of notes and warnings, and then by one message that is done. A message is one line of JSON, followed by
// as many bytes of output as it says.
//
// The input is always read, even while the output is not, so a caller may write without reading. The end
// of the input stops all work. It comes however the caller ends, so no process is left behind.
package calls

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"polarsearch/host/internal/sys/text"
)

// grace is how long a call has to end after it is stopped. A search stores its state in that time.
const grace = 10 * time.Second

// A request runs the Command if it has one. Otherwise it is about its Functions.
type request struct {
	ID int64 `json:"id"`

	// Command holds the program's arguments.
	Command []string `json:"command"`
	Stdin   string   `json:"stdin"`
	// Config, if it is there, is a config as JSON, and takes the place of the file that Command names.
	Config map[string]any `json:"config"`

	Functions []source `json:"functions"`
	// Flags are those of `search eval` that say how to read the Functions, and what to compute.
	Flags []string `json:"flags"`
	// Read asks for each function as a line of bits, in place of its criteria.
	Read bool `json:"read"`
	// Components says that they are S-boxes, and asks for the criteria of all their components.
	Components bool `json:"components"`
}

type message struct {
	ID      int64  `json:"id"`
	Note    string `json:"note,omitempty"`
	Warning string `json:"warning,omitempty"`

	Done  bool   `json:"done,omitempty"`
	Error string `json:"error,omitempty"`
	// Refused is set if the error is one of usage or input.
	Refused bool `json:"refused,omitempty"`
	Bytes   int  `json:"bytes,omitempty"`
}

// A Command is one run of the program within this process.
type Command struct {
	Args []string
	// Config, unless it is nil, is the text of the config that Args name.
	Config []byte
	Stdin  io.Reader
	Stdout io.Writer
	Stderr io.Writer
}

// A Server answers calls with the program's own commands and flags.
type Server struct {
	Run func(ctx context.Context, c Command) error
	// Parse gives the meaning of a request's flags. What goes wrong with their checkpoint is told to warn.
	Parse func(flags []string, warn func(format string, args ...any)) (Settings, error)
	// IsRefusal reports whether an error is one of usage or input.
	IsRefusal func(err error) bool
}

// Serve answers calls until in or ctx ends. It then stops those that are running, and lets them answer.
func (s Server) Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()

	requests := make(chan request)
	ended := make(chan error, 1)
	go func() { ended <- decode(ctx, in, requests) }()

	replies := &sender{out: out}
	var running sync.WaitGroup
	for {
		select {
		case r := <-requests:
			running.Go(func() { s.answer(ctx, r, replies) })
		case err := <-ended:
			stop()
			return errors.Join(err, await(&running))
		case <-ctx.Done():
			return await(&running)
		}
	}
}

func decode(ctx context.Context, in io.Reader, requests chan<- request) error {
	decoder := json.NewDecoder(in)
	decoder.DisallowUnknownFields()
	decoder.UseNumber()
	for {
		var r request
		err := decoder.Decode(&r)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("a request cannot be read: %w", err)
		}

		select {
		case requests <- r:
		case <-ctx.Done():
			return nil
		}
	}
}

func await(running *sync.WaitGroup) error {
	done := make(chan struct{})
	go func() {
		running.Wait()
		close(done)
	}()

	select {
	case <-done:
		return nil
	case <-time.After(grace):
		return fmt.Errorf("a call had not ended %v after it was stopped", grace)
	}
}

func (s Server) answer(ctx context.Context, r request, replies *sender) {
	var output bytes.Buffer
	err := s.do(ctx, r, &output, remarks{id: r.ID, replies: replies})
	if errors.Is(err, context.Canceled) {
		replies.send(message{ID: r.ID, Done: true, Error: "stopped before the end"}, nil)
		return
	}

	last := message{ID: r.ID, Done: true, Bytes: output.Len()}
	if err != nil {
		last.Error = text.Lines(err.Error())
		last.Refused = s.IsRefusal(err)
	}
	replies.send(last, output.Bytes())
}

func (s Server) do(ctx context.Context, r request, output io.Writer, say remarks) error {
	if r.Command != nil {
		config, err := configText(r.Config)
		if err != nil {
			return err
		}
		stdin := strings.NewReader(r.Stdin)
		return s.Run(ctx, Command{Args: r.Command, Config: config, Stdin: stdin, Stdout: output, Stderr: say})
	}

	warn := func(format string, args ...any) { say.Warn(text.Lines(fmt.Sprintf(format, args...))) }
	settings, err := s.Parse(r.Flags, warn)
	if err != nil {
		return err
	}
	switch {
	case settings.Files.AllComponents:
		return errors.New("component: give one number here; evaluate_components takes them all")
	case r.Components:
		return settings.components(ctx, r.Functions, output)
	case r.Read:
		return settings.writeBits(r.Functions, output, say)
	}
	return settings.evaluate(ctx, r.Functions, output)
}

// A sender keeps the messages of different calls apart.
type sender struct {
	mu  sync.Mutex
	out io.Writer
}

func (s *sender) send(m message, output []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()

	// A write fails only if the caller has gone, and then the input has ended too.
	_ = json.NewEncoder(s.out).Encode(m)
	_, _ = s.out.Write(output)
}

// remarks is the standard error of one call. It is a progress.Warner.
type remarks struct {
	id      int64
	replies *sender
}

func (r remarks) Write(line []byte) (int, error) {
	r.replies.send(message{ID: r.id, Note: strings.TrimSuffix(string(line), "\n")}, nil)
	return len(line), nil
}

func (r remarks) Warn(warning string) {
	// Python says by itself that it is a warning.
	warning = unnamed(strings.TrimPrefix(warning, "warning: "))
	r.replies.send(message{ID: r.id, Warning: warning}, nil)
}
