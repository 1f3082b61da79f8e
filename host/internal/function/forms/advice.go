package forms

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/heading"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// This file adds advice to a refusal. A flag is advised only once the text has been tried with it, and was read.

// A recorder keeps the start of what is read through it.
type recorder struct {
	source io.Reader
	start  []byte
	ended  bool
}

const recordedBytes = 1 << 20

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

// A sample is a text that was refused, or its start, and the options with which it was.
type sample struct {
	Options
	text []byte
	// isCut is set if the text goes on.
	isCut bool
}

func (r *recorder) sample(o Options) sample {
	if !r.ended {
		// If the rest cannot be read, what has come is enough to judge by.
		_, _ = io.CopyN(io.Discard, r, int64(recordedBytes-len(r.start)))
	}
	m := sample{Options: o, text: r.start, isCut: len(r.start) == recordedBytes}
	if m.isCut {
		end := bytes.LastIndexAny(m.text, "\r\n")
		if end < len(m.text)/2 {
			end = bytes.LastIndexAny(m.text, " ,")
		}
		m.text = m.text[:end+1]
	}
	return m
}

// adviseOnFunction adds to the refusal of a function each flag with which the text is read.
func (m sample) adviseOnFunction(err error) error {
	if errors.Is(err, ErrEmpty) {
		return err
	}
	if foreign := foreignError(m.text); foreign != nil {
		return foreign
	}

	if m.Form == guessed && m.Fields == [2]int{} {
		if m.parses(isSupport) {
			err = advised(err, supportAdvice)
		}
		if m.parses(isTerms) {
			err = advised(err, termsAdvice)
		}
	}
	if m.isSBox() {
		err = advised(err, "if it is an S-box, "+sboxAdvice)
	}
	if m.eachLineReads(detectFunction) {
		err = advised(err, "if each line is a function of its own, give --each-line")
	}
	return err
}

// adviseOnSBox is adviseOnFunction for an S-box.
func (m sample) adviseOnSBox(err error) error {
	switch foreign := foreignError(m.text); {
	case foreign != nil:
		return foreign
	case m.eachLineReads(detectSquareSBox):
		return advised(err, "if each line is an S-box of its own, give --each-line")
	case m.eachLineReads(detectFunction):
		return advised(err, "if each line is a function of its own, give --each-line in place of --component")
	}
	return err
}

// parses reports whether a parser accepts the text, or gets to where that is cut.
func (m sample) parses(parse func(*input) error) bool {
	in, err := begin(scan.NewLine(m.text, 1), m.Options)
	if err != nil {
		return false
	}
	return parse(in) == nil || (m.isCut && in.s.C == scan.End)
}

// isSupport is the parser of a support, for any n that the flags allow. One or two numbers are hardly one,
// and all numbers up to some are a permutation.
func isSupport(in *input) error {
	n := cmp.Or(in.N, boolfn.MaxN)
	set, err := readSet(in, n, 1<<n, "input")
	count := set.count()
	if err == nil && (count < 3 || set.firstMissing() == count) {
		return errUnlike
	}
	return err
}

// isTerms is isSupport for the terms of a polynomial, which have no header.
func isTerms(in *input) error {
	terms, err := readTerms(in, field.New(cmp.Or(in.N, field.MaxN)))
	if err == nil && (len(terms) < 2 || in.Header != nil) {
		return errUnlike
	}
	return err
}

// isSBox reports whether the text is one with several output bits.
func (m sample) isSBox() bool {
	if m.isCut {
		return m.Form == guessed && m.parses(func(in *input) error {
			_, err := parseValues(in)
			return err
		})
	}
	found, err := detectSBox(scan.NewLine(m.text, 1), m.Options)
	return err == nil && len(found.outputs) > 1 && 1<<found.n() >= fewestSBoxValues
}

// detectSquareSBox takes only S-boxes with as many outputs as inputs, as any row of an S-box is some S-box too.
func detectSquareSBox(s *scan.Scanner, o Options) (*parsed, error) {
	found, err := detectSBox(s, o)
	if err == nil && len(found.outputs) != found.n() {
		return nil, errUnlike
	}
	return found, err
}

// shortRow matches a line of one or two digits, which is a row of a table whatever else it could be.
var shortRow = lazy.Regexp(`^[\s\[(]*(0x)?[[:xdigit:]][\s,;]*[[:xdigit:]]?[\s\]),;]*$`)

// eachLineReads reports whether two or more lines read on their own and alike, and no line does not, titles aside.
// So --each-line is advised neither for a table that is wrapped and has a mistake, nor for one with its score.
func (m sample) eachLineReads(detect detector) bool {
	lines := bytes.FieldsFunc(m.text, func(c rune) bool { return c == '\n' || c == '\r' })
	if len(lines) < 2 {
		return false
	}

	const enoughValues, enoughLines = 1 << 24, 1 << 10
	var first *parsed
	functions, values := 0, 0
	for _, line := range lines {
		found, err := detectLine(line, 1, m.Options, detect)
		if errors.Is(err, ErrEmpty) || errors.Is(err, heading.ErrOnlyTitle) {
			continue
		}
		first = cmp.Or(first, found)
		if err != nil || !found.isLike(first) {
			return false
		}
		if !shortRow().Match(line) {
			functions++
		}
		values += 1 << found.n()
		if functions >= enoughLines || (functions >= 2 && values >= enoughValues) {
			break
		}
	}
	return functions >= 2
}

// isLike reports whether two readings could be lines of one file of functions: two expressions with variables,
// two S-boxes, or two tables of one size that are no figures such as a score.
func (p *parsed) isLike(other *parsed) bool {
	if p.usesNames || p.usesField {
		return (other.usesNames || other.usesField) && !p.unlikely
	}
	if isSBox := len(p.outputs) > 1; isSBox {
		return true
	}
	return !other.usesNames && p.n() == other.n() && !p.mayBeFigure
}
