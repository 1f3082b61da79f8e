package forms

import (
	"bytes"
	"errors"
	"io"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// ReadLine returns the function in one line of a file, which is in UTF-8 and has the given number, from 1.
// It keeps no part of the line, and is safe for concurrent use.
func ReadLine(line []byte, number int, o Options) (Reading, error) {
	if reading, ok := readPlainLine(bytes.TrimSpace(line), o); ok {
		return reading, nil
	}
	s, err := scanLine(line, number)
	if err != nil {
		return Reading{}, err
	}
	return read(s, o)
}

// scanLine returns a scanner of a line, unless that can only be understood with the lines after it.
func scanLine(line []byte, number int) (*scan.Scanner, error) {
	s := scan.NewLine(withoutOuterBracket(line), number)
	s.SkipSpace()
	for _, comment := range s.Comments {
		if ownFormOf(comment.Text) != "" {
			return nil, comment.Errorf("this header begins a function of several lines; " +
				"read the file without --each-line")
		}
	}
	return s, nil
}

// withoutOuterBracket blanks the bracket of a whole matrix, which its first and its last line hold beside their rows.
func withoutOuterBracket(line []byte) []byte {
	excess := bytes.Count(line, []byte("[")) - bytes.Count(line, []byte("]"))
	if excess != 1 && excess != -1 {
		return line
	}

	at := -1
	packed := bytes.Join(bytes.Fields(line), nil)
	if excess == 1 && bytes.HasPrefix(packed, []byte("[[")) {
		at = bytes.IndexByte(line, '[')
	}
	if excess == -1 && (bytes.HasSuffix(packed, []byte("]]")) || len(packed) == 1) {
		at = bytes.LastIndexByte(line, ']')
	}
	if at < 0 {
		return line
	}
	blanked := bytes.Clone(line)
	blanked[at] = ' '
	return blanked
}

// readPlainLine is a fast path for a line of hex or bits alone, which needs no warning.
// It reports false for any other line.
func readPlainLine(digits []byte, o Options) (Reading, bool) {
	if len(digits) < 2 || len(digits) > maxDigits || !isPowerOfTwo(len(digits)) || o.Modulus != "" {
		return Reading{}, false
	}
	var all uint64
	for _, c := range digits {
		value, isDigit := hexValue(rune(c))
		if !isDigit {
			return Reading{}, false
		}
		all |= value
	}

	guessed := o.Form == "" && !o.hasExtension(".anf") && !o.hasExtension(".hex")
	n := bits.Len(uint(len(digits))) - 1
	var reading Reading
	switch {
	case o.Form == Hex || (guessed && all > 1 && packedWidth(digits) == 0):
		reading = Reading{Func: boolfn.New(n + 2), Form: hexWords}
		for i, c := range digits {
			value, _ := hexValue(rune(c))
			place := len(digits) - 1 - i
			reading.Func.Words()[place/digitsPerWord] |= value << digitShift(place)
		}
	case all <= 1 && (o.Form == Bits || (guessed && len(digits) > mostDoubtfulBits)):
		reading = Reading{Func: boolfn.New(n), Form: bitsWords}
		if guessed {
			reading.Form = bitsWords + maybeHex
		}
		for x, c := range digits {
			reading.Func.Words()[x/64] |= uint64(c&1) << (x % 64)
		}
	default:
		return Reading{}, false
	}
	return reading, o.N == 0 || o.N == reading.Func.N()
}

// A recorder keeps the start of what is read through it, so that an input that was refused can be tried by lines.
type recorder struct {
	source io.Reader
	start  []byte
	ended  bool
}

const recordedBytes = 1 << 20

var shortRow = lazy.Regexp(`^(0x)?[[:xdigit:]][ \t,;]*[[:xdigit:]]?$`)

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)

	// A large input gets all its room at once, since growing by steps would copy it many times over.
	if isLarge := len(r.start)+n > recordedBytes/16; isLarge {
		r.start = slices.Grow(r.start, recordedBytes-len(r.start))
	}
	r.start = append(r.start, p[:min(n, recordedBytes-len(r.start))]...)
	r.ended = r.ended || err != nil
	return n, err
}

// A lineReader reads one line, and returns the number of values in its table.
type lineReader func(line []byte, o Options) (size int, err error)

func lineSize(line []byte, o Options) (int, error) {
	reading, err := ReadLine(line, 1, o)
	if err != nil {
		return 0, err
	}
	return 1 << reading.Func.N(), nil
}

// eachLineReads reports whether two or more lines read on their own, and no line does not, titles aside.
// So --each-line is never advised for a table that is wrapped and has a mistake.
func (r *recorder) eachLineReads(o Options, read lineReader) bool {
	if !r.ended {
		// If the rest cannot be read, the lines that have come are enough to judge by.
		_, _ = io.CopyN(io.Discard, r, int64(recordedBytes-len(r.start)))
	}
	lines := bytes.FieldsFunc(r.start, func(c rune) bool { return c == '\n' || c == '\r' })
	if lastIsCut := len(r.start) == recordedBytes; lastIsCut && len(lines) > 0 {
		lines = lines[:len(lines)-1]
	}

	const enoughValues = 1 << 24
	functions, values := 0, 0
	for _, line := range lines {
		size, err := read(line, o)
		if errors.Is(err, ErrEmpty) || errors.Is(err, errOnlyTitle) {
			continue
		}
		if err != nil {
			return false
		}
		// A line of one or two digits is a row of a table, whatever else it could be.
		if digits := bytes.Trim(line, " \t[](),;"); !shortRow().Match(digits) {
			functions++
		}
		values += size
		if functions >= 2 && values >= enoughValues {
			break
		}
	}
	return functions >= 2
}
