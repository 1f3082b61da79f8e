package process

import (
	"bytes"
	"io"
	"strings"
	"sync"
)

const (
	// tailLines is how many lines are kept.
	tailLines = 12
	// lineLength is how many bytes of a line are kept.
	lineLength = 200
)

// A tail keeps the last lines that a plugin printed, in bounded memory.
type tail struct {
	show func(line string)

	mu    sync.Mutex
	lines []string
	// streams may each hold a line that is not finished.
	streams []*lineWriter
	// crash is the line with which a Go program began to die, once it has dropped out of lines.
	crash string
}

// writer returns a writer for one stream.
func (t *tail) writer() io.Writer {
	t.mu.Lock()
	defer t.mu.Unlock()
	w := &lineWriter{tail: t}
	t.streams = append(t.streams, w)
	return w
}

// add takes in a finished line. The caller holds the lock.
func (t *tail) add(line string) {
	t.show(line)
	t.lines = append(t.lines, line)
	if len(t.lines) <= tailLines {
		return
	}

	oldest := t.lines[0]
	t.lines = t.lines[1:]
	if strings.HasPrefix(oldest, "panic: ") || strings.HasPrefix(oldest, "fatal error: ") {
		t.crash = oldest
	}
}

// String returns the lines as the end of an error message.
func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()

	var lines []string
	if t.crash != "" {
		lines = []string{t.crash, "…"}
	}
	lines = append(lines, t.lines...)
	for _, w := range t.streams {
		if len(w.line) > 0 {
			lines = append(lines, string(w.line))
		}
	}

	if len(lines) == 0 {
		return ""
	}
	return "\n  its last output:\n  | " + strings.Join(lines, "\n  | ")
}

// A lineWriter cuts one stream into lines for a tail.
type lineWriter struct {
	tail *tail
	line []byte
}

func (w *lineWriter) Write(data []byte) (int, error) {
	w.tail.mu.Lock()
	defer w.tail.mu.Unlock()

	for piece := range bytes.Lines(data) {
		content := bytes.TrimRight(piece, "\r\n")
		kept := min(len(content), lineLength-len(w.line))
		w.line = append(w.line, content[:kept]...)

		if bytes.HasSuffix(piece, []byte("\n")) {
			w.tail.add(string(w.line))
			w.line = w.line[:0]
		}
	}
	return len(data), nil
}
