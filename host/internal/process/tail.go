package process

import (
	"bytes"
	"io"
	"strings"
	"sync"
)

const (
	tailLines  = 12
	lineLength = 200
)

// A tail keeps the last lines that a plugin printed, in bounded memory.
type tail struct {
	show  func(line string)
	mu    sync.Mutex
	lines []string
	open  []*lineWriter
	// crash is the line with which a Go program began to die, once it has left lines.
	crash string
}

// writer returns a writer for one stream.
func (t *tail) writer() io.Writer {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open = append(t.open, &lineWriter{tail: t})
	return t.open[len(t.open)-1]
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
	for _, w := range t.open {
		if len(w.line) > 0 {
			lines = append(lines, string(w.line))
		}
	}
	if len(lines) == 0 {
		return ""
	}
	return "\n  its last output:\n  | " + strings.Join(lines, "\n  | ")
}

type lineWriter struct {
	*tail
	line []byte
}

func (w *lineWriter) Write(data []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for piece := range bytes.Lines(data) {
		content := bytes.TrimRight(piece, "\r\n")
		w.line = append(w.line, content[:min(len(content), lineLength-len(w.line))]...)
		if piece[len(piece)-1] != '\n' {
			break
		}
		if w.lines = append(w.lines, string(w.line)); len(w.lines) > tailLines {
			if strings.HasPrefix(w.lines[0], "panic: ") || strings.HasPrefix(w.lines[0], "fatal error: ") {
				w.crash = w.lines[0]
			}
			w.lines = w.lines[1:]
		}
		w.show(string(w.line))
		w.line = w.line[:0]
	}
	return len(data), nil
}
