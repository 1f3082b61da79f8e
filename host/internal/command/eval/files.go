package eval

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"strconv"
	"strings"

	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/sys/text"
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

// Files reads functions from the files that a user names.
type Files struct {
	Stdin io.Reader
	// Options hold for every file. Their Name is set for each.
	Options forms.Options
	// EachLine is set if every line is a function or an S-box of its own.
	EachLine bool
	// Component, unless zero, says that the input is an S-box, and picks that component.
	// AllComponents says so too, and picks them all.
	Component     uint64
	AllComponents bool
	// MaxLine bounds the bytes of a line. It must be positive if EachLine is set.
	MaxLine int64
}

// Source returns the name by which results and messages call a path.
func Source(path string) string {
	if path == StandardInput {
		return "standard input"
	}
	return path
}

// open returns a file of at most so many bytes. Its errors name the file.
func (f Files) open(path string, limit int64) (io.ReadCloser, error) {
	if path == StandardInput {
		return io.NopCloser(f.Stdin), nil
	}
	file, err := text.Open(path, limit)
	if err == nil {
		return file, nil
	}

	looksLikeHex := strings.Trim(strings.TrimPrefix(path, "0x"), "0123456789abcdefABCDEF") == ""
	if _, missing := os.Stat(path); missing != nil && looksLikeHex {
		const advice = "to give the table itself, use `echo TABLE | search eval -`"
		return nil, fmt.Errorf("%.40s: there is no such file; %s", path, advice)
	}
	return nil, err
}

func (f Files) optionsFor(path string) forms.Options {
	o := f.Options
	o.Name = Source(path)
	return o
}

// Read returns the one function of a whole file. Its errors name the file.
func (f Files) Read(path string) (Input, error) {
	if f.Component != 0 {
		sbox, err := f.readSBox(path)
		if err != nil {
			return Input{}, err
		}
		return componentOf(sbox, f.Component, Source(path))
	}

	file, err := f.open(path, forms.MaxBytes)
	if err != nil {
		return Input{}, err
	}
	defer file.Close()

	reading, err := forms.Read(file, f.optionsFor(path))
	return InputOf(reading), text.PathError(Source(path), err)
}

// InputOf returns what a reader has found as an Input.
func InputOf(r forms.Reading) Input {
	return Input{Function: r.Func, ReadAs: r.Form, Warnings: r.Warnings, Label: r.Label, PassedOver: r.PassedOver}
}

func (f Files) readSBox(path string) (*forms.SBox, error) {
	file, err := f.open(path, forms.MaxBytes)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	sbox, err := forms.ReadSBox(file, f.optionsFor(path))
	return sbox, text.PathError(Source(path), err)
}

// Jobs yields a job for each function in the files, and one that fails for each part that cannot be read.
// It reads no further ahead than the jobs are taken.
func (f Files) Jobs(paths []string, q Request) iter.Seq[Job] {
	return func(yield func(Job) bool) {
		for _, path := range paths {
			jobs := f.wholeFile(path, q)
			if f.EachLine {
				jobs = f.eachLine(path, q)
			}
			for job := range jobs {
				if !yield(job) {
					return
				}
			}
		}
	}
}

func (f Files) wholeFile(path string, q Request) iter.Seq[Job] {
	return func(yield func(Job) bool) {
		source := Source(path)
		if f.AllComponents {
			sbox, err := f.readSBox(path)
			yieldComponents(yield, sbox, err, source, q)
			return
		}

		info, err := os.Stat(path)
		if path != StandardInput && err == nil && info.Mode().IsRegular() {
			read := func() (Input, error) { return f.Read(path) }
			yield(Job{Source: source, Read: read, Bytes: int(min(info.Size(), forms.MaxBytes)), Request: q})
			return
		}

		// A pipe may block for ever, and a batch that is stopped waits for its workers. So it is read here.
		in, err := f.Read(path)
		yield(Job{Source: source, Read: func() (Input, error) { return in, err }, Request: q})
	}
}

// Each calls use with each function of a file and its source, or with the error of a line that cannot be read.
func (f Files) Each(path string, use func(source string, in Input, err error) error) error {
	for job := range f.Jobs([]string{path}, Request{}) {
		in, err := job.Read()
		if errors.Is(err, errBlankLine) {
			continue
		}
		err = use(job.Source, in, err)
		if err != nil {
			return err
		}
	}
	return nil
}

// errBlankLine is the error of a job that gives no result.
var errBlankLine = errors.New("the line holds no function")

func failedJob(source string, err error) Job {
	return Job{Source: source, Read: func() (Input, error) { return Input{}, err }}
}

func (f Files) eachLine(path string, q Request) iter.Seq[Job] {
	return func(yield func(Job) bool) {
		name := Source(path)
		file, err := f.open(path, math.MaxInt64)
		if err != nil {
			yield(failedJob(name, err))
			return
		}
		defer file.Close()

		lines := &lineReader{in: bufio.NewReader(text.Decode(file)), limit: f.MaxLine}
		for number := 1; ; number++ {
			l, err := lines.next()
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(failedJob(name, text.PathError(name, err)))
				return
			}
			if !f.yieldLine(yield, place{path: path, number: number}, l, q) {
				return
			}
		}
	}
}

// A place is one line of a file.
type place struct {
	path   string
	number int
}

func (p place) source() string { return Source(p.path) + ":" + strconv.Itoa(p.number) }

// failure words a reader's error for a line, and keeps nil.
func (p place) failure(err error) error {
	if errors.Is(err, forms.ErrEmpty) {
		return errBlankLine
	}
	if namesLine := err != nil && strings.HasPrefix(err.Error(), "line "); namesLine {
		return text.PathError(Source(p.path), err)
	}
	return text.PathError(p.source(), err)
}

// yieldLine yields the jobs of one line, and reports whether more are wanted.
func (f Files) yieldLine(yield func(Job) bool, at place, l line, q Request) bool {
	source := at.source()
	if l.err != nil {
		return yield(failedJob(source, at.failure(l.err)))
	}

	options := f.optionsFor(at.path)
	if f.AllComponents {
		sbox, err := forms.ReadSBoxLine(l.text, at.number, options)
		return yieldComponents(yield, sbox, at.failure(err), source, q)
	}

	read := func() (Input, error) {
		if f.Component == 0 {
			reading, err := forms.ReadLine(l.text, at.number, options)
			return InputOf(reading), at.failure(err)
		}
		sbox, err := forms.ReadSBoxLine(l.text, at.number, options)
		if err != nil {
			return Input{}, at.failure(err)
		}
		return componentOf(sbox, f.Component, source)
	}
	return yield(Job{Source: source, Read: read, Bytes: len(l.text), Request: q})
}
