package belief

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"polarsearch/core/internal/search/frame"
)

// A group holds the beliefs about the points of one group of a frame.
type group struct {
	frame.Group
	// effect is what flipping an input x adds to W(a)/2, times (−1)^(a·x).
	effect int32
	// cells says where each point lies in the table of inputs.
	cells []uint32

	// The log-odds that a point is flipped are its field plus the offset, which makes the chances sum to Flips.
	fields []float32
	offset float64
	// fieldMean and fieldVariance are taken over the points.
	fieldMean, fieldVariance float64
	// doubt is the variance that the group gives each W(a)/2.
	doubt float64
}

func newGroup(f *frame.Frame, index int, t *tables, rng *rand.Rand) *group {
	layout := f.Layout()
	inputs := layout.Inputs[index]
	g := &group{Group: f.Groups[index]}
	if g.Size > 0 {
		g.effect = int32(2*layout.Base.At(inputs[0]) - 1)
	}
	g.cells = t.cellsOf(inputs, g.Orbit)

	// A little noise is all that tells one search from another.
	const noise = 0.1
	g.fields = make([]float32, g.Size)
	for point := range g.fields {
		g.fields[point] = float32(times(noise, rng.Float64()))
	}
	g.settle()
	return g
}

// hear takes in the spectrum's message, and keeps a share of the old fields, the reinforcement.
func (g *group) hear(message []int32, scale, reinforcement float64) {
	weight := float64(g.effect) * float64(g.Orbit) / scale

	var sum, squares float64
	for point, cell := range g.cells {
		heard := times(weight, float64(message[cell]))
		kept := times(reinforcement, float64(g.fields[point])-g.fieldMean)
		field := heard + kept

		g.fields[point] = float32(field)
		sum += field
		squares += times(field, field)
	}

	points := float64(max(g.Size, 1))
	g.fieldMean = sum / points
	g.fieldVariance = max(squares/points-times(g.fieldMean, g.fieldMean), 0)
	g.settle()
}

// settle finds the offset by Newton's method, and the doubt that goes with it.
func (g *group) settle() {
	const (
		tries     = 30
		tolerance = 0.05
		longest   = 2
	)
	for try := 0; ; try++ {
		flips, variance := g.moments()
		g.doubt = times(variance, float64(g.Orbit))

		missing := float64(g.Flips) - flips
		if math.Abs(missing) < tolerance || try == tries {
			return
		}
		// Where nearly all points are sure the slope is almost 0, and a whole step would go much too far.
		g.offset += missing / max(variance, math.Abs(missing)/longest)
	}
}

// moments returns the mean and the variance of the number of flipped points.
func (g *group) moments() (mean, variance float64) {
	curve := &chances().chance
	var squares float64
	for _, field := range g.fields {
		chance := float64(curve[place(float64(field)+g.offset)])
		mean += chance
		squares += times(chance, chance)
	}
	return mean, max(mean-squares, 0)
}

// isDense reports whether the group flips a good share of its points.
func (g *group) isDense() bool {
	const oneIn = 10
	return oneIn*g.Flips >= g.Size
}

// freedom returns the logarithm of the odds that a search can overcome with the choices of a fresh group.
//
// Members should exist up to odds of the whole entropy. By experience a search makes use of only
// a share of that, and of less where it picks few points from many.
func (g *group) freedom() float64 {
	const (
		denseShare  = 0.6
		sparseShare = 1.0 / 3
	)
	curve := &chances().entropy
	var entropy float64
	for _, field := range g.fields {
		entropy += float64(curve[place(float64(field)+g.offset)])
	}

	if g.isDense() {
		return times(denseShare, entropy)
	}
	return times(sparseShare, entropy)
}

// tell writes each point's mean effect, times scale, into a table of inputs.
func (g *group) tell(inputs []int32, scale float64) {
	curve := &chances().chance
	for point, cell := range g.cells {
		chance := float64(curve[place(float64(g.fields[point])+g.offset)])
		inputs[cell] = g.effect * int32(times(chance, scale)+0.5)
	}
}

// likeliest returns the Flips points of the highest fields, in rising order.
func (g *group) likeliest() []int {
	// Few points have any chance left, so only those above a bar are sorted. It falls until they are enough.
	var points []int
	for bar := -4.0; len(points) < g.Flips; bar *= 2 {
		points = points[:0]
		for point, field := range g.fields {
			if float64(field)+g.offset >= bar {
				points = append(points, point)
			}
		}
	}

	slices.SortStableFunc(points, func(a, b int) int { return cmp.Compare(g.fields[b], g.fields[a]) })
	chosen := slices.Clone(points[:g.Flips])
	slices.Sort(chosen)
	return chosen
}
