package forms

import (
	"bytes"
	"fmt"
	"io"
	"math/bits"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/text"
)

// An SBox is a function with several output bits, and how it was read. It is safe for concurrent use.
type SBox struct {
	// Form says in words which form the input had.
	Form string
	// Warnings name each other reading that the input has, and the flag that chooses it.
	Warnings []string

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
	return readSBox(newScanner(text.Decode(r), 1<<16, 1), o)
}

// ReadSBoxLine is ReadLine for an S-box.
func ReadSBoxLine(line []byte, number int, o Options) (*SBox, error) {
	return readSBox(newScanner(bytes.NewReader(line), len(line), number), o)
}

func readSBox(s *scanner, _ Options) (*SBox, error) {
	const separators = " \n,;[]{}()"
	s.skipSpace()
	s.skip(assignment.FindString(s.rest(lookAhead)))

	var values []uint64
	var all uint64
	for s.c != end {
		if strings.ContainsRune(separators, s.c) {
			s.next()
			continue
		}
		start := s.position
		var word []rune
		for ; s.c != end && !strings.ContainsRune(separators, s.c); s.next() {
			word = append(word, s.c)
		}
		value, err := strconv.ParseUint(string(word), 0, 32)
		if err != nil {
			return nil, start.errorf("this is no number")
		}
		values = append(values, value)
		all |= value
	}
	if len(values) == 0 {
		return nil, ErrEmpty
	}
	if len(values) < 2 || bits.OnesCount(uint(len(values))) != 1 {
		return nil, s.errorf("the S-box ends here with %d values, but it takes a power of two", len(values))
	}

	box := &SBox{Form: "an S-box"}
	for bit := range max(bits.Len64(all), 1) {
		coordinate := boolfn.New(bits.Len(uint(len(values))) - 1)
		for x, value := range values {
			coordinate.Words()[x/64] |= value >> bit & 1 << (x % 64)
		}
		box.coordinates = append(box.coordinates, coordinate)
	}
	return box, nil
}
