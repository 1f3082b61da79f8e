package forms

import (
	"errors"
	"fmt"
	"io"
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/text"
)

const (
	// An S-box has at most maxSBoxN input bits, since each value is held in a word, and maxOutputs output bits.
	maxSBoxN   = 20
	maxOutputs = 64
)

// An SBox is a function with several output bits, and how it was read. It is safe for concurrent use.
type SBox struct {
	// Form says in words which form the input had.
	Form string
	// Warnings name each other reading that the input has, and the flag that chooses it.
	Warnings []string
	// Label is the name that stood before the S-box, if any. It is the user's text.
	Label string

	// coordinates[i] is bit i of the output. There is at least one.
	coordinates []*boolfn.Func
}

// N returns the number of input bits.
func (s *SBox) N() int { return s.coordinates[0].N() }

// Outputs returns the number m of output bits. The components are 1 to 2^m − 1.
func (s *SBox) Outputs() int { return len(s.coordinates) }

// Component returns x ↦ b·S(x), the sum of those output bits that are set in b.
func (s *SBox) Component(b uint64) (*boolfn.Func, error) {
	if b == 0 || bits.Len64(b) > s.Outputs() {
		last := uint64(1)<<s.Outputs() - 1
		return nil, fmt.Errorf("the S-box has %s, so its components are 1 to %d, and not %d",
			text.Count(s.Outputs(), "output bit"), last, b)
	}

	component := boolfn.New(s.N())
	sum := component.Words()
	for ; b != 0; b &= b - 1 {
		for i, word := range s.coordinates[bits.TrailingZeros64(b)].Words() {
			sum[i] ^= word
		}
	}
	return component, nil
}

// ReadSBox returns the S-box in r.
func ReadSBox(r io.Reader, o Options) (*SBox, error) {
	start := &recorder{source: text.Decode(r)}
	box, err := readSBox(scan.New(start), o)
	switch {
	case err == nil:
		return box, nil
	case start.eachLineReads(o, sboxLineSize):
		return nil, advised(err, "if each line is an S-box of its own, give --each-line")
	case start.eachLineReads(o, lineSize):
		return nil, advised(err, "if each line is a function of its own, give --each-line in place of --component")
	}
	return nil, err
}

// ReadSBoxLine is ReadLine for an S-box.
func ReadSBoxLine(line []byte, number int, o Options) (*SBox, error) {
	s, err := scanLine(line, number)
	if err != nil {
		return nil, err
	}
	return readSBox(s, o)
}

// sboxLineSize is the lineReader for S-boxes. It takes only square ones, as any row of an S-box is some S-box too.
func sboxLineSize(line []byte, o Options) (int, error) {
	box, err := ReadSBoxLine(line, 1, o)
	if err != nil {
		return 0, err
	}
	if box.Outputs() != box.N() {
		return 0, errors.New("the line may be a row of an S-box")
	}
	return 1 << box.N(), nil
}

func readSBox(s *scan.Scanner, o Options) (*SBox, error) {
	in := &input{s: s, Options: o}
	table, err := in.lookupTable()
	if s.Err != nil {
		return nil, s.Err
	}
	if err != nil {
		return nil, err
	}

	n := log2Up(len(table.values))
	if len(table.values) < 2 || !isPowerOfTwo(len(table.values)) || n > maxSBoxN {
		return nil, s.Errorf("the S-box ends here with %s, but it takes a power of two, from 2 to 2^%d",
			text.Count(len(table.values), "value"), maxSBoxN)
	}
	if o.N != 0 && o.N != n {
		return nil, fmt.Errorf("read as an S-box %s it has %d input bits, but --n says %d", table.form, n, o.N)
	}

	box := &SBox{Form: "an S-box " + table.form + in.titleWords(), Warnings: table.warnings, Label: in.name()}
	var all uint64
	for _, value := range table.values {
		all |= value
	}
	for bit := range max(bits.Len64(all), table.outputs, 1) {
		coordinate := boolfn.New(n)
		for x, value := range table.values {
			coordinate.Words()[x/64] |= (value >> bit & 1) << (x % 64)
		}
		if o.Form == ANFCoefficients {
			coordinate = coordinate.ANF()
		}
		box.coordinates = append(box.coordinates, coordinate)
	}
	if o.Form == ANFCoefficients {
		box.Form += ", which are the coefficients of its ANF"
	}
	return box, nil
}

// A lookupTable holds the values of an S-box, and how they were read.
type lookupTable struct {
	values []uint64
	// outputs is their number of bits, if the form shows it.
	outputs  int
	form     string
	warnings []string
}

// lookupTable picks the reader of an S-box, and runs it.
func (in *input) lookupTable() (lookupTable, error) {
	if err := in.readHeading(); err != nil {
		return lookupTable{}, err
	}
	if in.ownForm != "" {
		return lookupTable{}, errors.New("its header says that it is one Boolean function; leave out --component")
	}

	switch in.Form {
	case "":
		if !takeSample(in.s).onlyNumbers() && expr.Tell(in.s) == expr.Polynomial {
			return in.polynomialTable()
		}
	case Univariate, Trace:
		return in.polynomialTable()
	case Hex, Bits, ANFCoefficients:
	default:
		return lookupTable{}, fmt.Errorf("--input %s is for one Boolean function, and --component for an S-box",
			in.Form)
	}
	return in.numberTable()
}

// polynomialTable reads an S-box such as x^254.
func (in *input) polynomialTable() (lookupTable, error) {
	start := in.s.Position
	k, terms, reading, err := in.polynomial()
	if err != nil {
		return lookupTable{}, err
	}
	if k.N() > maxSBoxN {
		return lookupTable{}, start.Errorf("an S-box has up to %d input bits, and not %d", maxSBoxN, k.N())
	}
	values, err := expr.Values(k, terms)
	if err != nil {
		return lookupTable{}, start.Errorf("%v", err)
	}

	table := lookupTable{outputs: k.N(), form: "that is " + reading.Form, warnings: reading.Warnings}
	for _, value := range values {
		table.values = append(table.values, uint64(value))
	}
	return table, nil
}
