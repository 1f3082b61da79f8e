package scan

import (
	"io"
	"slices"
	"sync"
)

// Fork returns a scanner of the next 64 KiB, with which a reader can look ahead.
// Unless it sees the whole rest, it is of no use once s has moved.
func (s *Scanner) Fork() *Scanner {
	s.fill(headSize + 1)
	fork := *s
	fork.source = nil
	fork.isFork = true
	if len(s.buffer)-s.at > headSize {
		fork.buffer = s.buffer[:s.at+headSize]
		fork.partial = true
	}
	return &fork
}

// Partial reports whether s is a fork that does not see the whole rest of the input.
func (s *Scanner) Partial() bool { return s.partial }

// CutOff reports whether s is a fork that has come to its end before that of the input.
func (s *Scanner) CutOff() bool { return s.partial && s.C == End }

// Share calls read count times, each time with a scanner of its own for the whole rest of the input.
//
// The input is read once and never held, so for a long one the calls run side by side. Reading ends
// as soon as all of them have returned. Afterwards s is of no use, but for its place.
func (s *Scanner) Share(count int, read func(i int, own *Scanner)) {
	s.fill(headSize + 1)
	if s.source == nil {
		for i := range count {
			read(i, s.twin())
		}
		return
	}

	var readers sync.WaitGroup
	pipes := make([]*io.PipeWriter, count)
	for i := range pipes {
		own := s.twin()
		own.buffer = make([]byte, 0, 2*headSize)
		own.at = 0
		own.size -= int64(len(s.buffer) - s.at)

		var source *io.PipeReader
		source, pipes[i] = io.Pipe()
		own.source = source
		readers.Go(func() {
			defer source.Close()
			read(i, own)
		})
	}
	s.pour(pipes)
	readers.Wait()
}

// twin returns a scanner at the same place, which shares the buffer but not the comments that are yet to come.
func (s *Scanner) twin() *Scanner {
	twin := *s
	twin.Comments = slices.Clip(s.Comments)
	return &twin
}

// pour writes the rest of the input to each pipe for as long as that is read, and then closes it.
func (s *Scanner) pour(pipes []*io.PipeWriter) {
	for len(pipes) > 0 && s.at < len(s.buffer) {
		pipes = slices.DeleteFunc(pipes, func(pipe *io.PipeWriter) bool {
			_, err := pipe.Write(s.buffer[s.at:])
			return err != nil
		})
		s.at = len(s.buffer)
		s.fill(1)
	}
	for _, pipe := range pipes {
		pipe.CloseWithError(s.Err)
	}
}
