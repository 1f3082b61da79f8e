package forms

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/text"
)

const (
	// An S-box has at most maxSBoxN input bits, since each value is held in a word, and maxOutputs output bits.
	maxSBoxN   = 20
	maxOutputs = 64

	// fewestSBoxValues is the least number of values that look like an S-box.
	fewestSBoxValues = 4

	sboxAdvice = "give --component B for one component, or --component all"
)

// An SBox is a function with several output bits, and how it was read. It is safe for concurrent use.
type SBox struct {
	Account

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
	found, err := detectSBox(scan.New(start), o)
	if err != nil {
		return nil, start.sample(o).adviseOnSBox(err)
	}
	return &SBox{Account: found.Account, coordinates: found.outputs}, nil
}

// ReadSBoxLine is ReadLine for an S-box.
func ReadSBoxLine(line []byte, number int, o Options) (*SBox, error) {
	found, err := detectLine(line, number, o, detectSBox)
	if err != nil {
		return nil, err
	}
	return &SBox{Account: found.Account, coordinates: found.outputs}, nil
}

func detectSBox(s *scan.Scanner, o Options) (*parsed, error) {
	if o.Fields != [2]int{} {
		return nil, errors.New("--fields is for one Boolean function, and --component for an S-box")
	}
	found, err := detect(s, o, sboxForms)
	switch {
	case slices.ContainsFunc(s.Comments, isOwnHeader):
		return nil, errors.New("its header says that it is one Boolean function; leave out --component")
	case errors.Is(err, errNoSuchForm):
		return nil, fmt.Errorf("--input %s is for one Boolean function, and --component for an S-box", o.Form)
	}
	return found, err
}

// parsedSBox returns the S-box with the given values. They have so many bits, or zero if the form does not show that.
func (in *input) parsedSBox(values []uint64, outputs int, words string) (*parsed, error) {
	n := log2Up(len(values))
	if len(values) < 2 || !isPowerOfTwo(len(values)) || n > maxSBoxN {
		return nil, in.s.Errorf("the S-box ends here with %s, but it takes a power of two, from 2 to 2^%d",
			text.Count(len(values), "value"), maxSBoxN)
	}

	p := &parsed{Account: Account{Form: "an S-box " + words}}
	for bit := range max(bits.Len64(slices.Max(values)), outputs, 1) {
		coordinate := boolfn.New(n)
		words := coordinate.Words()
		for x, value := range values {
			words[x/64] |= (value >> bit & 1) << (x % 64)
		}
		p.outputs = append(p.outputs, coordinate)
	}
	return p, nil
}

// isPermutation reports whether the values are 0 to len(values) − 1, in any order.
func isPermutation(values []uint64) bool {
	seen := make([]bool, len(values))
	for _, value := range values {
		if value >= uint64(len(values)) || seen[value] {
			return false
		}
		seen[value] = true
	}
	return true
}
