package belief

import (
	"math"
	"sync"
)

// A search must take the same path on every processor. Sums, products, quotients and square roots of
// floating-point numbers are the same everywhere, but two things are not: a product that the compiler
// fuses with a sum, and package math's exponentials. So products go through times, and the curves are our own.
// A product by a power of two is exact, and needs no such care.

// times returns a·b. The conversion rounds it, which forbids the compiler to fuse it with a sum.
func times(a, b float64) float64 { return float64(a * b) }

// exp returns e^x, to some 13 digits for |x| up to 64.
func exp(x float64) float64 {
	// The series converges quickly for a small share of x, and squaring undoes the division.
	const squarings = 8
	const terms = 12
	small := x / (1 << squarings)

	power := 1.0
	for k := terms; k >= 1; k-- {
		power = 1 + times(power, small)/float64(k)
	}
	for range squarings {
		power = times(power, power)
	}
	return power
}

// A curve is a table of a function at the multiples of 1/perUnit, from −reach to just below reach.
const (
	reach     = 32
	perUnit   = 128
	curveSize = 2 * reach * perUnit
)

// place returns the entry of a curve that is nearest to x.
func place(x float64) int {
	scaled := times(x, perUnit) + (curveSize/2 + 0.5)
	if scaled < 0 {
		return 0
	}
	if scaled >= curveSize {
		return curveSize - 1
	}
	return int(scaled)
}

// argument is the inverse of place.
func argument(entry int) float64 { return float64(entry-curveSize/2) / perUnit }

// A chanceCurve gives the chance 1/(1 + e^−x) that belongs to log-odds x, and its entropy in nats.
type chanceCurve struct {
	chance, entropy [curveSize]float32
}

var chances = sync.OnceValue(func() *chanceCurve {
	c := new(chanceCurve)

	// The entropy is even in x, and its derivative is −x·p·(1 − p). It is summed from the far end, where it is 0.
	var entropy float64
	for i := range curveSize {
		x := argument(i)
		c.chance[i] = float32(1 / (1 + exp(-x)))
		if x > 0 {
			c.entropy[i] = c.entropy[curveSize-i]
			continue
		}
		c.entropy[i] = float32(entropy)

		middle := x + 0.5/perUnit
		p := 1 / (1 + exp(-middle))
		entropy -= times(middle, times(p, 1-p)) / perUnit
	}
	return c
})

// A cut says what becomes of a standard normal variable once it is known to lie below a wall.
type cut struct {
	// shift is how far its mean falls, and shrink is how far its variance does.
	shift, shrink float32
	// surprise is −ln of the chance that it lay there.
	surprise float32
}

// deepest is the most deviations by which a mean is taken to lie beyond its wall.
const deepest = 8

// cuts gives the cut for each distance z from the mean up to the wall.
var cuts = sync.OnceValue(func() *[curveSize]cut {
	c := new([curveSize]cut)
	density := func(z float64) float64 { return exp(-times(z, z) / 2) }

	// The mass below the wall is summed by Simpson's rule, between points past which the density is negligible.
	const negligible = deepest + 3
	const step = 1.0 / perUnit
	first := place(-deepest)
	last := place(negligible)
	var mass float64
	for i := place(-negligible) + 1; i <= last; i++ {
		z := argument(i)
		mass += times(step/6, density(z-step)+times(4, density(z-step/2))+density(z))
		shift := density(z) / mass
		c[i] = cut{shift: float32(shift), shrink: float32(times(shift, shift+z))}
	}

	// The derivative of the surprise is −shift.
	var surprise float64
	for i := last - 1; i >= first; i-- {
		surprise += times(step/2, float64(c[i].shift)+float64(c[i+1].shift))
		c[i].surprise = float32(surprise)
	}

	for i := range first {
		c[i] = c[first]
	}
	// Far from the wall these would be subnormal, which is slow on some processors.
	clear(c[place(deepest):])
	return c
})

// largestScale returns the largest power of two by which numbers up to bound can be multiplied and fit 30 bits.
func largestScale(bound float64) float64 {
	_, exponent := math.Frexp(max(bound, 1))
	return math.Ldexp(1, 30-exponent)
}
