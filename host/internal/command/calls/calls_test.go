package calls

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

// A caller talks to a server whose commands are "echo", "refuse" and "wait".
type caller struct {
	*testing.T
	requests *io.PipeWriter
	replies  *bufio.Reader
	ended    chan error
}

var errRefused = errors.New("refused \x1b")

func runStandIn(ctx context.Context, c Command) error {
	switch c.Args[0] {
	case "refuse":
		return errRefused
	case "wait":
		fmt.Fprintln(c.Stderr, "waiting")
		<-ctx.Done()
		_, err := io.WriteString(c.Stdout, "stored")
		return err
	}
	_, err := fmt.Fprintf(c.Stdout, "%s", c.Config)
	return err
}

func newCaller(t *testing.T) *caller {
	in, requests := io.Pipe()
	replies, out := io.Pipe()
	t.Cleanup(func() {
		requests.Close()
		replies.Close()
	})

	c := &caller{T: t, requests: requests, replies: bufio.NewReader(replies), ended: make(chan error, 1)}
	server := Server{Run: runStandIn, IsRefusal: func(err error) bool { return errors.Is(err, errRefused) }}
	go func() { c.ended <- server.Serve(t.Context(), in, out) }()
	return c
}

func (c *caller) send(line string) {
	c.Helper()
	if _, err := io.WriteString(c.requests, line+"\n"); err != nil {
		c.Fatal(err)
	}
}

func (c *caller) receive() (message, string) {
	c.Helper()
	line, err := c.replies.ReadBytes('\n')
	if err != nil {
		c.Fatal(err)
	}
	var m message
	if err := json.Unmarshal(line, &m); err != nil {
		c.Fatal(err)
	}
	output := make([]byte, m.Bytes)
	if _, err := io.ReadFull(c.replies, output); err != nil {
		c.Fatal(err)
	}
	return m, string(output)
}

func TestTheEndOfTheInputStopsACallAndLetsItAnswer(t *testing.T) {
	c := newCaller(t)
	c.send(`{"id": 1, "command": ["wait"]}`)
	if m, _ := c.receive(); m != (message{ID: 1, Note: "waiting"}) {
		t.Fatalf("got %+v, want the note", m)
	}

	c.send(`{"id": 2, "command": ["refuse"]}`)
	if m, _ := c.receive(); m != (message{ID: 2, Done: true, Error: `refused \x1b`, Refused: true}) {
		t.Fatalf("got %+v, want the second call's refusal while the first waits", m)
	}

	c.requests.Close()
	if m, output := c.receive(); m.ID != 1 || !m.Done || output != "stored" {
		t.Errorf("got %+v and %q, want the first call's output", m, output)
	}
	if err := <-c.ended; err != nil {
		t.Error(err)
	}
}

// The pipes hold nothing, so this hangs if the server ever waits to be read before it reads.
func TestACallerMayWriteWithoutReading(t *testing.T) {
	const count = 200
	c := newCaller(t)
	for id := range count {
		c.send(fmt.Sprintf(`{"id": %d, "command": ["echo"], "config": {"seed": %[1]d}}`, id))
	}
	for range count {
		m, output := c.receive()
		if want := fmt.Sprint("seed = ", m.ID); strings.TrimSpace(output) != want {
			t.Fatalf("got %q, want %q", output, want)
		}
	}
}

func TestABadRequestEndsTheServer(t *testing.T) {
	c := newCaller(t)
	c.send(`{"id": 1, "comand": ["echo"]}`)
	if err := <-c.ended; err == nil || !strings.Contains(err.Error(), "comand") {
		t.Errorf("got %v, want an error that names the key", err)
	}
}
