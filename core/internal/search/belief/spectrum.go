package belief

import (
	"math"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/fold"
)

// A spectrum holds the beliefs about the Walsh coefficients. It counts in halves of W, so that
// a flip moves each by 1. A change is a coefficient's difference from the base's.
type spectrum struct {
	kinds []fold.Frequency
	// size is the number of frequencies, and base is the base's own spectrum.
	size float64
	base []int32

	// The last message to the points is a Gaussian factor exp(pull·y − precision·y²/2) on each change y.
	pulls     []float32
	precision float64

	// guesses and shifts serve answer alone.
	guesses, shifts []float32
}

func newSpectrum(base *boolfn.Func, t *tables) *spectrum {
	for x := range uint32(1 << base.N()) {
		t.inputs[t.Cell(x)] = int32(1 - 2*base.At(x))
	}
	s := &spectrum{kinds: t.kinds, size: float64(int(1) << base.N())}
	cells := len(s.kinds)

	s.base = make([]int32, cells)
	t.Forward(s.base, t.inputs)
	for i := range s.base {
		s.base[i] /= 2
	}

	s.pulls = make([]float32, cells)
	s.guesses = make([]float32, cells)
	s.shifts = make([]float32, cells)
	return s
}

// mostKeepers is above the order of any symmetry.
const mostKeepers = 256

// deviations returns that of a change for each number of keepers, and its inverse. The inputs of an orbit
// agree at a frequency that the symmetry keeps, so its variance is larger by that number.
func deviations(variance float64) (deviation, inverse *[mostKeepers]float64) {
	deviation = new([mostKeepers]float64)
	inverse = new([mostKeepers]float64)
	for keepers := 1; keepers < mostKeepers; keepers++ {
		deviation[keepers] = math.Sqrt(times(variance, float64(keepers)))
		inverse[keepers] = 1 / deviation[keepers]
	}
	return deviation, inverse
}

// surprise returns −ln of the chance that no coefficient passes the wall, if their classes were
// independent, times the order of the symmetry.
// means holds the mean changes, times scale, and doubt is their variance.
func (s *spectrum) surprise(means []int32, scale, doubt, wall float64) float64 {
	curve := cuts()
	_, inverse := deviations(doubt)

	var sum float64
	for i, kind := range s.kinds {
		level := float64(s.base[i]) + float64(means[i])/scale
		distance := times(wall-math.Abs(level), inverse[kind.Keepers])
		sum += times(float64(kind.Share)*float64(kind.Keepers), float64(curve[place(distance)].surprise))
	}
	return sum
}

// answer takes the points' mean changes, times scale, and their variance. It replaces them by the
// message to the points, and returns the scale of that.
func (s *spectrum) answer(table []int32, scale, doubt, wall float64) float64 {
	// To hear only what the points have added, we divide their belief by our own last message.
	const leastShare = 0.2
	guessPrecision := max(1/doubt-s.precision, leastShare/doubt)
	shrink := s.cut(table, 1/times(scale, doubt), 1/guessPrecision, wall)

	// Likewise the new message is what the wall has added to the guess.
	// An aim far out of reach can shrink the variance by half or more, and the messages would then grow without bound.
	const mostShrink = 0.4
	cutPrecision := guessPrecision / (1 - min(shrink, mostShrink))
	squares := s.renew(cutPrecision-guessPrecision, cutPrecision)

	// By Parseval's identity, no value of the transform passes this bound.
	scale = largestScale(math.Sqrt(times(s.size, squares)))
	for i, pull := range s.pulls {
		table[i] = int32(math.RoundToEven(times(float64(pull), scale)))
	}
	return scale
}

// cut works out the guess at each change, and how far the nearer wall shifts it.
// It returns the mean share of the variance that the walls take away.
func (s *spectrum) cut(means []int32, toPull, variance, wall float64) float64 {
	curve := cuts()
	deviation, inverse := deviations(variance)

	var shrink float64
	for i, kind := range s.kinds {
		guess := times(variance, times(float64(means[i]), toPull)-float64(s.pulls[i]))
		level := float64(s.base[i]) + guess

		c := &curve[place(times(wall-math.Abs(level), inverse[kind.Keepers]))]
		shift := times(float64(c.shift), deviation[kind.Keepers])

		s.guesses[i] = float32(guess)
		s.shifts[i] = float32(math.Copysign(shift, -level))
		shrink += times(float64(kind.Share), float64(c.shrink))
	}
	return shrink / s.size
}

// renew replaces the message. It returns the sum of the squares of all the pulls.
func (s *spectrum) renew(precision, cutPrecision float64) float64 {
	s.precision = precision

	var squares float64
	for i, kind := range s.kinds {
		pull := times(float64(s.guesses[i]), precision) + times(float64(s.shifts[i]), cutPrecision)
		s.pulls[i] = float32(pull)
		squares += times(float64(kind.Share), times(pull, pull))
	}
	return squares
}

// peak returns the largest |W|/2 after the given changes.
func (s *spectrum) peak(changes []int32) int {
	var peak int32
	for i, change := range changes {
		level := s.base[i] + change
		peak = max(peak, level, -level)
	}
	return int(peak)
}
