// Package belief searches a frame by passing messages, for a member whose spectrum stays between two walls.
//
// It holds no member until the end. Each point has a chance of being flipped, and so each Walsh
// coefficient has a mean and a variance, the doubt, and is nearly normal. A step has two halves:
//
//  1. One transform takes the chances to the means. Each coefficient is cut off at its nearer wall,
//     which shifts its mean and shrinks its variance.
//  2. A second transform takes those shifts back, as evidence for or against each point.
//
// Each side must be told only what it did not say itself. That is expectation propagation, in the form
// for an orthogonal matrix of Rangan, Schniter and Fletcher, "Vector approximate message passing" (2019).
//
// Alone, that would settle on chances that are far from 0 and 1. So each point also keeps a share of its
// last evidence, as in Braunstein and Zecchina, "Learning by message passing in networks of discrete
// synapses" (2006). This reinforcement is steered so that the doubt falls on a planned course to nothing.
package belief

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"polarsearch/core/internal/search/frame"
)

// A Search goes once from even chances to a member.
type Search struct {
	// half is 2^(n−1), which is a member's nonlinearity plus its largest |W|/2.
	half int
	// order is that of the symmetry.
	order int

	tables   *tables
	groups   []*group
	spectrum *spectrum
	// meanScale is the factor by which the mean changes become integers.
	meanScale float64

	// wall is the bound on |W|/2.
	wall   float64
	course course
}

// New returns a search of so many steps.
// It aims for a nonlinearity, or if that is 0 for one that looks within reach.
func New(f *frame.Frame, rng *rand.Rand, nonlinearity int, steps int64) *Search {
	return newSearch(f, transformOf(f), rng, nonlinearity, steps)
}

func newSearch(f *frame.Frame, t transform, rng *rand.Rand, nonlinearity int, steps int64) *Search {
	base := f.Layout().Base
	s := &Search{half: 1 << (base.N() - 1), order: 1, tables: newTables(t)}
	s.spectrum = newSpectrum(base, s.tables)

	changes := 0
	for i, g := range f.Groups {
		s.order = max(s.order, g.Orbit)
		s.groups = append(s.groups, newGroup(f, i, s.tables, rng))
		changes += g.Flips * g.Orbit
	}
	s.meanScale = largestScale(float64(changes))
	s.course = newCourse(steps, s.doubt())
	s.course.needsPush = !slices.ContainsFunc(s.groups, (*group).isDense)

	if nonlinearity == 0 {
		nonlinearity = s.withinReach()
	}
	s.wall = s.wallFor(nonlinearity)
	return s
}

// wallFor returns the wall of a nonlinearity. W/2 moves in steps of 2, so the wall stands halfway to the next value.
func (s *Search) wallFor(nonlinearity int) float64 { return float64(s.half - nonlinearity + 1) }

// Aim returns the nonlinearity that the search aims for.
func (s *Search) Aim() int { return s.half + 1 - int(s.wall) }

// withinReach returns the highest nonlinearity at which the odds against a random member
// are no more than the freedom of the groups can overcome.
func (s *Search) withinReach() int {
	var freedom float64
	for _, g := range s.groups {
		freedom += g.freedom()
	}
	affordable := times(freedom, float64(s.order))

	s.tellMeans()
	outOfReach := func(halfNonlinearity int) bool {
		wall := s.wallFor(2 * halfNonlinearity)
		return s.spectrum.surprise(s.tables.frequencies, s.meanScale, s.doubt(), wall) > affordable
	}
	return 2 * max(sort.Search(s.half/2, outOfReach)-1, 1)
}

// doubt returns the variance of each W(a)/2. A little stays when all points are sure, so that it can be divided by.
func (s *Search) doubt() float64 {
	doubt := 1.0
	for _, g := range s.groups {
		doubt += g.doubt
	}
	return doubt
}

// spread returns the typical distance of a point's field from its group's mean.
func (s *Search) spread() float64 {
	var variance, changes float64
	for _, g := range s.groups {
		weight := float64(g.Flips * g.Orbit)
		variance += times(weight, g.fieldVariance)
		changes += weight
	}
	return math.Sqrt(variance / max(changes, 1))
}

// tellMeans fills the table of frequencies with the mean changes.
func (s *Search) tellMeans() {
	clear(s.tables.inputs)
	for _, g := range s.groups {
		g.tell(s.tables.inputs, s.meanScale)
	}
	s.tables.toFrequencies()
}

// Step passes one message each way.
func (s *Search) Step() {
	doubt := s.doubt()
	reinforcement := s.course.advance(doubt, s.spread())

	s.tellMeans()
	scale := s.spectrum.answer(s.tables.frequencies, s.meanScale, doubt, s.wall)
	s.tables.toInputs()

	// The transform has summed over all frequencies, and so over each class as often as the order.
	scale *= float64(s.order)
	for _, g := range s.groups {
		g.hear(s.tables.inputs, scale, reinforcement)
	}
}

// Ripe reports whether the search is so near its end that Member is worth asking for.
func (s *Search) Ripe() bool { return s.course.left() == 0 }

// Member returns the likeliest member, and its exact nonlinearity.
func (s *Search) Member() (points [][]int, nonlinearity int) {
	clear(s.tables.inputs)
	points = make([][]int, len(s.groups))
	for i, g := range s.groups {
		points[i] = g.likeliest()
		for _, point := range points[i] {
			s.tables.inputs[g.cells[point]] = g.effect
		}
	}

	s.tables.toFrequencies()
	return points, s.half - s.spectrum.peak(s.tables.frequencies)
}
