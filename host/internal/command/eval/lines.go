package eval

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"polarsearch/host/internal/sys/text"
)

// A lineReader cuts text at \n, \r\n and a lone \r. It gives each line as soon as its end has come.
// Unlike a bufio.Scanner, it goes on after a line that is too long.
type lineReader struct {
	in *bufio.Reader
	// limit is the most bytes that a line may have.
	limit int64
	// afterReturn is set if the last line ended with \r, so that a \n now belongs to it.
	afterReturn bool
}

// A line is the text of one, or else why it has none.
type line struct {
	text []byte
	err  error
}

// next returns the next line in a slice of its own. Its error is io.EOF after the last line, or that of the stream.
func (r *lineReader) next() (line, error) {
	var l line
	begun := false
	for {
		chunk, err := r.waiting()
		if errors.Is(err, io.EOF) && begun {
			return l, nil
		}
		if err != nil {
			return line{}, err
		}
		begun = true

		length := bytes.IndexAny(chunk, "\r\n")
		if length < 0 {
			l.add(chunk, r.limit)
			r.skip(len(chunk))
			continue
		}
		l.add(chunk[:length], r.limit)
		r.afterReturn = chunk[length] == '\r'
		r.skip(length + 1)
		return l, nil
	}
}

// waiting returns the bytes that have come and are not taken, after waiting for at least one.
func (r *lineReader) waiting() ([]byte, error) {
	for {
		first, err := r.in.Peek(1)
		if err != nil {
			return nil, err
		}
		endsLastLine := r.afterReturn && first[0] == '\n'
		r.afterReturn = false
		if !endsLastLine {
			return r.in.Peek(r.in.Buffered())
		}
		r.skip(1)
	}
}

// skip drops bytes that are in the buffer, which cannot fail.
func (r *lineReader) skip(count int) { _, _ = r.in.Discard(count) }

func (l *line) add(part []byte, limit int64) {
	if l.err != nil {
		return
	}
	if int64(len(l.text)+len(part)) > limit {
		*l = line{err: text.TooLarge(limit)}
		return
	}
	l.text = append(l.text, part...)
}
