package carletfeng

import (
	"crypto/subtle"
	"encoding/binary"
	"math/bits"

	"polarsearch/core/field"
)

// A sequence is the bits tr(γ^i) for a primitive element γ, for one period and a half.
//
// It gives the spectrum of γ's function with no transform. The support is half of γ's cycle, so
// each Walsh coefficient is a sum over one window of 2^(n−1) bits of the sequence: |W| is four
// times the distance between the window's count of ones and half its length.
type sequence struct {
	field *field.Field
	n     int
	data  []byte
}

// minSequenceN is the least n at which windows are long enough to be slid by words.
const minSequenceN = 9

func newSequence(n int) *sequence {
	const spareWord = 8
	window := 1 << (n - 1)
	return &sequence{field: field.New(n), n: n, data: make([]byte, 3*window/8+spareWord)}
}

func (s *sequence) word(i int) uint64 { return binary.LittleEndian.Uint64(s.data[8*i:]) }

// peak returns max|W| of the function of γ = α^d. If that reaches bound,
// it may stop early and return any value from bound on.
func (s *sequence) peak(d, bound int) int {
	if s.n < minSequenceN {
		return 1<<s.n - 2*Func(s.n, d).Nonlinearity()
	}
	s.generate(s.field.Exp(d))

	// surplus is the window's count of ones, less half its length.
	windowWords := 1 << (s.n - 1) / 64
	surplus := -32 * windowWords
	for i := range windowWords {
		surplus += bits.OnesCount64(s.word(i))
	}

	top := max(surplus, -surplus)
	for i := 0; i < 2*windowWords && 4*top < bound; i++ {
		leaving := s.word(i)
		entering := s.word(i + windowWords)
		rises := entering &^ leaving
		falls := leaving &^ entering
		up := bits.OnesCount64(rises)
		down := bits.OnesCount64(falls)

		// Only a word that could hold a new extreme is worth going through bit by bit.
		if surplus+up > top || down-surplus > top {
			top = max(top, extreme(surplus, rises, falls))
		}
		surplus += up - down
	}
	return 4 * top
}

// extreme returns the largest |surplus| on the way through one word.
func extreme(surplus int, rises, falls uint64) int {
	top := 0
	for rises|falls != 0 {
		surplus += int(rises&1) - int(falls&1)
		top = max(top, surplus, -surplus)
		rises >>= 1
		falls >>= 1
	}
	return top
}

// generate fills the sequence. It obeys γ's minimal polynomial p, and so p(x^k) for
// each power of two k, which gives k bits at a time from the n·k before them.
func (s *sequence) generate(gamma uint32) {
	// Larger blocks gain nothing, and would leave the fastest cache.
	const maxBlock = 1024

	clear(s.data)
	for i, x := range s.field.Powers(1, gamma, 8*s.n) {
		s.data[i/8] |= byte(s.field.Trace(x)) << (i % 8)
	}

	p := s.minimalPolynomial(gamma)
	block := 1
	for done := s.n; done < len(s.data); done += block {
		if done >= 2*block*s.n && block < maxBlock {
			block *= 2
		}

		next := s.data[done:min(done+block, len(s.data))]
		for i := 1; i <= s.n; i++ {
			if p[i] == 1 {
				earlier := s.data[done-i*block:][:len(next)]
				subtle.XORBytes(next, next, earlier)
			}
		}
	}
}

// minimalPolynomial returns the product of x + γ^(2^j) over all j, with the coefficient of x^(n−i) at i.
func (s *sequence) minimalPolynomial(gamma uint32) []uint32 {
	p := []uint32{1}
	root := gamma
	for range s.n {
		p = append(p, 0)
		for i := len(p) - 1; i > 0; i-- {
			p[i] ^= s.field.Mul(p[i-1], root)
		}
		root = s.field.Mul(root, root)
	}
	return p
}
