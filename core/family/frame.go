package family

import (
	"cmp"
	"errors"
	"math/rand/v2"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/search/frame"
)

// A Group is Size free points, numbered from 0, of which a member flips Flips.
// In a frame with [FreeCounts] a member may also flip another number of them.
type Group struct {
	Size, Flips int
	// Orbit is the number of inputs that each point stands for. In a frame of blocks, it is that of the largest point.
	Orbit int
}

func groupsOf(groups []frame.Group) []Group {
	var converted []Group
	for _, g := range groups {
		converted = append(converted, Group(g))
	}
	return converted
}

// A Frame is a base function and its groups of free points. A point is one input of the function, or in a frame
// with a symmetry an orbit of inputs. The base has one value throughout a group. Only in a frame of blocks
// that lacks [SingleInputs] may a point be any set of inputs. A Frame is safe for concurrent use.
type Frame struct {
	spec   Spec
	groups []Group
	// inner is the frame as its family built it, and named is spec as that family reads it.
	family *frame.Family
	inner  *frame.Frame
	named  frame.Spec
	// steepness is the evaluator's default, in hundredths.
	steepness int
}

// NewFrame returns the frame that s names. The error of a bad field is a *SpecError.
// A frame of custom needs its tables, and comes from [Tables.NewFrame].
func NewFrame(s Spec) (*Frame, error) { return Tables{}.NewFrame(s) }

// NewFrame returns the frame that s names, on these tables. The error of a bad field is a *SpecError.
func (t Tables) NewFrame(s Spec) (*Frame, error) { return t.newFrame(s, nil) }

func (t Tables) newFrame(s Spec, shelf *frame.Shelf) (*Frame, error) {
	family, named, err := s.resolve()
	if err != nil {
		return nil, err
	}
	named.Tables = t.byName
	named.Shelf = shelf
	built, err := family.Build(named)
	if err != nil {
		return nil, public(err)
	}

	return &Frame{
		spec:      s,
		groups:    groupsOf(built.Groups),
		family:    family,
		inner:     built,
		named:     named,
		steepness: cmp.Or(built.Steepness, frame.UsualSteepness(named.N)),
	}, nil
}

// Spec returns the frame's name.
func (f *Frame) Spec() Spec { return f.spec }

// Groups returns the sizes and counts of the groups. The caller must not change them.
func (f *Frame) Groups() []Group { return f.groups }

// Certificate returns the certificate of optimal algebraic immunity that
// every member has, or nil if the family has none.
func (f *Frame) Certificate() *immunity.Certificate { return f.inner.Certificate }

// First returns the choice of the first points of each group. For polar that is
// the paper's Construction 2, and for band the function that is 1 on half the cycle.
func (f *Frame) First() Choice { return f.inner.First() }

// Random returns a uniformly random choice.
func (f *Frame) Random(rng *rand.Rand) Choice { return f.inner.Random(rng) }

// Start returns a choice to begin a local search from. For band that is First, which is
// far better than a random one. For bent its points are independent, if that can be had.
// For custom it is a random one, and [Frame.StartFor] gives a better.
func (f *Frame) Start(rng *rand.Rand) Choice { return f.inner.Start(rng) }

// Check returns an error that says why c is not a member, if it is not.
func (f *Frame) Check(c Choice) error {
	if f == nil || f.inner == nil {
		return errors.New("there is no frame; make one with NewFrame")
	}
	return f.inner.Check(c)
}

// Func returns the member that c chooses, for a c that passes Check.
// It panics if c has a point that the frame does not have.
//
// The member is balanced, but for two cases. Some frames balance it last, by a linear function, and for some choices
// there is none. And in a frame that is [Described], balance may be left to the search. Such choices fail Admits,
// and an evaluator does not find them admissible.
func (f *Frame) Func(c Choice) *boolfn.Func { return f.inner.Func(c) }

// Ceiling returns a bound on the nonlinearity of the frame's members. ok is false if the
// family has none. That of polar comes from Kloosterman sums alone.
func (f *Frame) Ceiling() (nonlinearity int, ok bool) {
	if f.family.Ceiling == nil {
		return 0, false
	}
	return f.family.Ceiling(f.named), true
}

// A Row is the Walsh coefficients at a₁·U for one a₁ in GF(q)*.
type Row struct {
	// Mean is their mean, as Kloosterman sums give it.
	Mean float64
	// Peak is the largest of their magnitudes.
	Peak int
}

// Rows returns the rows of a member of a polar frame. It returns nil for the
// other families, and if c is no member.
func (f *Frame) Rows(c Choice) []Row {
	if f.Check(c) != nil || f.inner.Rows == nil {
		return nil
	}

	var rows []Row
	for _, row := range f.inner.Rows(c) {
		rows = append(rows, Row(row))
	}
	return rows
}

// A Candidate is a choice in one frame of a list.
type Candidate struct {
	Frame  int    `json:"frame"`
	Points Choice `json:"points"`
}
