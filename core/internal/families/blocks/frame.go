package blocks

import (
	"math"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/finish"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// read returns the line that a frame's name holds, and its groups.
func read(s frame.Spec) (*line, []frame.Group, error) {
	l, err := readLine(s.N, s.Structure("blocks"))
	if err != nil {
		return nil, nil, setting.Blame("blocks", err)
	}
	groups, err := l.shape(isExact(s))
	return l, groups, setting.Blame("blocks", err)
}

func isExact(s frame.Spec) bool { return s.Flag("exact", false) }

// newFrame returns a frame with the line's groups and points, in their order.
func newFrame(s frame.Spec) (*frame.Frame, error) {
	l, groups, err := read(s)
	if err != nil {
		return nil, err
	}
	l.groups = l.groups[:len(groups)]

	f := &frame.Frame{Groups: groups, Layout: sync.OnceValue(l.layout), Steepness: steepness(s.N, groups)}
	for _, g := range l.groups {
		f.AnyCount = append(f.AnyCount, g.flips == anyFlips)
	}
	if !isExact(s) {
		f.Last = finish.Step{Balances: true, Rebases: true}
	}
	if l.isGuarded() {
		f.Base = &frame.Base{Table: s.Table(l.table), Linear: l.linear}
	}
	if groups != nil {
		f.Canvas = func() frame.Canvas { return f.OfPoints("a point") }
	}
	return f, nil
}

// steepness returns the evaluator's default. t changes move a coefficient by about 2·√t, so
// with few of them only the coefficients nearest to the peak count, and the cost must be steeper.
func steepness(n int, groups []frame.Group) int {
	const ofOneChange, steepest = 160, 100

	changes := 0
	for _, g := range groups {
		changes += g.Flips * g.Orbit
	}
	// A square root is rounded in the same way on every processor.
	byChanges := int(ofOneChange / math.Sqrt(float64(max(changes, 1))))
	return min(max(byChanges, frame.UsualSteepness(n)), steepest)
}

// isGuarded reports whether there is a base with obstructions to go by. Every function is one of the base 0.
func (l *line) isGuarded() bool { return l.table != nil }

func traits(s frame.Spec) frame.Traits {
	l, groups, err := read(s)
	if err != nil {
		return frame.Described
	}
	l.groups = l.groups[:len(groups)]

	t := frame.Described
	if l.isGuarded() {
		t |= frame.GivenBase
	}
	if !isExact(s) {
		t |= frame.Rebased
	}
	if slices.ContainsFunc(l.groups, func(g group) bool { return g.flips == anyFlips }) {
		t |= frame.FreeCounts
	}
	if l.isIrregular() {
		return t | frame.Irregular
	}

	t |= frame.SingleInputs
	if !t.Has(frame.FreeCounts) && isExact(s) && !slices.ContainsFunc(groups, hasNoChoice) {
		t |= frame.NearBase
	}
	return t
}

func hasNoChoice(g frame.Group) bool { return g.Flips == 0 || g.Flips == g.Size }

// isIrregular reports whether some point has several inputs, or the base has both values in some group.
func (l *line) isIrregular() bool {
	return slices.ContainsFunc(l.groups, func(g group) bool {
		differs := func(x uint32) bool { return l.at(x) != l.at(g.inputs[0]) }
		return len(g.inputs) > g.size || slices.ContainsFunc(g.inputs, differs)
	})
}

func (l *line) layout() *frame.Layout {
	layout := &frame.Layout{Base: l.base}
	if l.base == nil {
		layout.Base = boolfn.New(l.n)
	}

	isIrregular := l.isIrregular()
	for _, g := range l.groups {
		inputs := g.inputs
		switch g.side {
		case 0:
			inputs = slices.Collect(layout.Base.Complement().Support())
		case 1:
			inputs = slices.Collect(layout.Base.Support())
		}
		layout.Inputs = append(layout.Inputs, inputs)
		if isIrregular {
			layout.Starts = append(layout.Starts, g.starts)
		}
	}
	return layout
}
