package guard

import "errors"

// A Record is a base's own Space in plain values, for another process to take up.
type Record struct {
	Dimension int
	// These have one entry for each row.
	Monomials  []uint32
	FirstWords []int
	Words      [][]uint64
}

// Record returns the space's basis. The caller must not change it.
func (s *Space) Record() Record {
	record := Record{Dimension: s.dimension, Monomials: s.monomials}
	for _, r := range s.rows {
		record.FirstWords = append(record.FirstWords, r.firstWord)
		record.Words = append(record.Words, r.words)
	}
	return record
}

var errDamaged = errors.New("a space of obstructions is damaged")

// Space returns the recorded space of functions of n variables.
func (r Record) Space(n int) (*Space, error) {
	rows := len(r.Monomials)
	if len(r.FirstWords) != rows || len(r.Words) != rows || r.Dimension < 0 || r.Dimension > rows {
		return nil, errDamaged
	}

	s := &Space{n: n, dimension: r.Dimension, monomials: r.Monomials}
	for i, first := range r.FirstWords {
		if r.Monomials[i]>>n != 0 || first < 0 || len(r.Words[i]) > s.words()-first {
			return nil, errDamaged
		}
		s.rows = append(s.rows, row{firstWord: first, words: r.Words[i]})
	}
	return s, nil
}

// Bytes returns about how much memory the space's basis takes.
func (s *Space) Bytes() int {
	bytes := 0
	for _, r := range s.rows {
		bytes += rowBytes + 8*len(r.words)
	}
	return bytes
}

// rowBytes is what a row and its monomial take, beside their words.
const rowBytes = 36
