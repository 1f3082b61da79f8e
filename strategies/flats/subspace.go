package flats

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A subspace lists all its lifts, 0 first. The others are the piece.
type subspace []lift

// with returns the span of s and a lift outside it.
func (s subspace) with(p lift) subspace {
	span := slices.Grow(slices.Clone(s), len(s))
	for _, member := range s {
		span = append(span, member^p)
	}
	return span
}

func (s subspace) piece() []lift { return s[1:] }

// pivots returns the leading bits of the inputs. Each coset has just one input that has none of them.
func (s subspace) pivots() uint32 {
	var pivots uint32
	for _, p := range s.piece() {
		pivots |= 1 << (bits.Len32(p.input()) - 1)
	}
	return pivots
}

// randomPart returns a subspace of s of a lower dimension, which is level only if s is.
func (s subspace) randomPart(rng *rand.Rand, shape shape) subspace {
	size := 2 << rng.IntN(shape.dimension-1)
	part := subspace{0}
	for len(part) < size {
		p := s[rng.IntN(len(s))]
		mustBeOdd := len(part) == 1 && !shape.level
		if !slices.Contains(part, p) && (p.isOdd() || !mustBeOdd) {
			part = part.with(p)
		}
	}
	return part
}

// draws is the number of inputs of which a fresh line takes the cheapest.
const draws = 400

// freshLine returns a cheap subspace of dimension 1 that can grow to a shape, or nil if it drew none.
func (c prices) freshLine(rng *rand.Rand, shape shape) subspace {
	var best lift
	for range draws {
		p := lift(rng.IntN(len(c))) &^ 1
		if !shape.level {
			p |= 1
		}
		if c[p] < c[best] {
			best = p
		}
	}

	if best == 0 {
		return nil
	}
	return subspace{0, best}
}

// grow adds the cheapest coset to s until it has a dimension. It returns nil if s is nil, or if all cosets are barred.
func (c prices) grow(b *board, s subspace, dimension int) subspace {
	for s != nil && len(s) < 1<<dimension {
		p, price := c.cheapestCoset(b, s)
		if isBarred(price) {
			return nil
		}
		s = s.with(p)
	}
	return s
}

// cheapestCoset returns the least lift of the cheapest coset of s, and that coset's price.
func (c prices) cheapestCoset(b *board, s subspace) (best lift, price int64) {
	price = barred
	pivots := s.pivots()
	end := b.inputs()

	// With the pivots set, a carry passes over them. So this counts through the inputs that have none.
	for x := uint32(0); x < end; x = ((x | pivots) + 1) &^ pivots {
		p := b.liftOf(x)
		if sum := c.ofCoset(p, s); sum < price {
			best = p
			price = sum
		}
	}
	return best, price
}
