package family

import (
	"cmp"
	"context"
	"crypto/subtle"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"polarsearch/core/field"
)

// A ranked generator has the peak of its half-cycle function.
type ranked struct{ generator, peak int }

func byPeak(a, b ranked) int { return cmp.Or(a.peak-b.peak, a.generator-b.generator) }

// rankOnU ranks the generators of GF(q)* by the largest sum of 1 − K over half the
// cycle, taking the coset that is half in the support as half.
func rankOnU(m int) (list []ranked) {
	for _, d := range classes(m, true) { // the cycle of −d is that of d, backwards
		peak := 0
		for _, sum := range rowSums(Spec{M: m, Generator: d}) {
			peak = max(peak, sum, -sum)
		}
		list = append(list, ranked{d, peak})
	}
	slices.SortFunc(list, byPeak)
	return list
}

// defaultSample is how many primitive elements a ranking tries: all up to n = 20.
func defaultSample(n int) int { return 1 << (34 - n) }

// rankPrimitive returns the best few of an even sample of the classes of primitive
// elements, by the peak of their Carlet-Feng function. all is whether it tried every class.
func rankPrimitive(ctx context.Context, n, keep, sample int, progress func(float64)) (best []ranked, all bool, err error) {
	candidates := classes(n, true)
	sample = min(sample, len(candidates))
	s := &sequence{field: field.New(n), n: n, data: make([]byte, 3<<(n-1)/8+8)}
	for i := range sample {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		progress(float64(i) / float64(sample))
		bound := math.MaxInt
		if len(best) == keep {
			bound = best[keep-1].peak
		}
		r := ranked{generator: candidates[i*len(candidates)/sample]}
		if r.peak = s.peak(r.generator, bound); r.peak < bound {
			at, _ := slices.BinarySearchFunc(best, r, byPeak)
			best = slices.Insert(best, at, r)[:min(len(best)+1, keep)]
		}
	}
	return best, sample == len(candidates), nil
}

// A sequence is the bits tr(γ^i), for one period and a half.
type sequence struct {
	field *field.Field
	n     int
	data  []byte
}

// peak returns max|W| of the Carlet-Feng function of γ = α^d, or any value from
// bound on if it is that large. Each W is four times the distance between half the
// length and the count of ones, in a window of 2^(n−1) bits of the sequence.
func (s *sequence) peak(d, bound int) int {
	if s.n < 9 {
		return 1<<s.n - 2*carletFeng(s.n, d).Nonlinearity()
	}
	s.generate(s.field.Exp(d))
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(s.data[8*i:]) }
	window := 1 << (s.n - 7)
	count := -32 * window
	for i := range window {
		count += bits.OnesCount64(word(i))
	}
	top := max(count, -count)
	for i := 0; i < 2*window && 4*top < bound; i++ {
		enter, leave := word(i+window)&^word(i), word(i)&^word(i+window)
		up, down := bits.OnesCount64(enter), bits.OnesCount64(leave)
		if count+up > top || down-count > top { // a new extreme may lie inside the word
			for c := count; enter|leave != 0; enter, leave = enter>>1, leave>>1 {
				c += int(enter&1) - int(leave&1)
				top = max(top, c, -c)
			}
		}
		count += up - down
	}
	return 4 * top
}

// generate fills the sequence. It obeys γ's minimal polynomial p, and so p(x^k) for
// each power of two k, which gives k bits at a time from the n·k before them.
func (s *sequence) generate(gamma uint32) {
	p, root := []uint32{1}, gamma
	for range s.n {
		p = append(p, 0)
		for i := len(p) - 1; i > 0; i-- {
			p[i] ^= s.field.Mul(p[i-1], root) // p[i] is the coefficient of x^(degree−i)
		}
		root = s.field.Mul(root, root)
	}
	clear(s.data)
	for i, x := range s.field.Powers(1, gamma, 8*s.n) {
		s.data[i/8] |= byte(s.field.Trace(x)) << (i % 8)
	}
	for done, block := s.n, 1; done < len(s.data); done += block {
		if done >= 2*block*s.n && block < 1024 {
			block *= 2
		}
		next := s.data[done:min(done+block, len(s.data))]
		for i := 1; i <= s.n; i++ {
			if p[i] == 1 {
				subtle.XORBytes(next, next, s.data[done-i*block:][:len(next)])
			}
		}
	}
}

// BestCarletFeng returns the exponent d for which α^d gives the Carlet-Feng function of
// the highest nonlinearity, and that value. Past m = 10 it tries a sample, and all is false.
func BestCarletFeng(ctx context.Context, m int) (generator, nonlinearity int, all bool, err error) {
	if m < MinM || m > MaxM {
		return 0, 0, false, outOfRange("m", m, MinM, MaxM)
	}
	best, all, err := rankPrimitive(ctx, 2*m, 1, defaultSample(2*m), func(float64) {})
	if err != nil {
		return 0, 0, false, err
	}
	return best[0].generator, 1<<(2*m-1) - best[0].peak/2, all, nil
}
