package family

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"polarsearch/core/internal/search/frame"
)

// keptInputs bounds the inputs of all the frames that a List keeps. A frame's
// tables take a few bytes for each input.
const keptInputs = 1 << 21

// A List is the frames of a run. It builds them on demand, and keeps the last few.
// It is safe for concurrent use.
type List struct {
	specs  []Spec
	tables Tables
	shelf  frame.Shelf

	mu    sync.Mutex
	built map[int]*Frame
	queue []int // the keys of built, oldest first
	// groups is nil for a frame that was never built. Groups are small, so they
	// stay when the frame's tables are let go.
	groups [][]Group
	// bases holds the given base of each frame that was built and has one. Those stay too.
	bases map[int]givenBase

	ceilingOnce sync.Once
	ceiling     int
}

// NewList returns the list of the given frames. Those of custom need [Tables.NewList].
func NewList(specs []Spec) *List { return Tables{}.NewList(specs) }

// NewList returns the list of the given frames, which it builds on these tables.
func (t Tables) NewList(specs []Spec) *List {
	return &List{
		specs:  specs,
		tables: t,
		built:  map[int]*Frame{},
		bases:  map[int]givenBase{},
		groups: make([][]Group, len(specs)),
	}
}

// listOf returns the list of frames that a family has named, with the groups that it knows already.
func listOf(family *frame.Family, named []frame.Spec) *List {
	l := NewList(make([]Spec, len(named)))
	for i, spec := range named {
		l.specs[i] = specOf(family, spec)
		l.groups[i] = groupsOf(spec.Groups)
	}
	return l
}

// Specs returns the frames' names. The caller must not change them.
func (l *List) Specs() []Spec { return l.specs }

// With returns a list that has the given frame, and its index there. That is l
// itself, or else a copy with the frame at the end.
func (l *List) With(s Spec) (list *List, index int) {
	if i := slices.Index(l.specs, s); i >= 0 {
		return l, i
	}
	return l.copyWith(append(slices.Clone(l.specs), s), l.tables), len(l.specs)
}

// copyWith returns a list whose first frames must be those of l, and which knows their groups.
func (l *List) copyWith(specs []Spec, tables Tables) *List {
	l.mu.Lock()
	defer l.mu.Unlock()

	list := tables.NewList(specs)
	copy(list.groups, l.groups)
	return list
}

// Frame returns frame i.
func (l *List) Frame(i int) (*Frame, error) {
	if i < 0 || i >= len(l.specs) {
		return nil, fmt.Errorf("frame %d does not exist; the frames are 0 to %d", i, len(l.specs)-1)
	}

	l.mu.Lock()
	defer l.mu.Unlock()

	if f := l.built[i]; f != nil {
		return f, nil
	}
	f, err := l.tables.newFrame(l.specs[i], &l.shelf)
	if err != nil {
		return nil, err
	}

	capacity := min(max(2, keptInputs>>f.spec.Variables()), MaxFrames)
	if len(l.queue) >= capacity {
		delete(l.built, l.queue[0])
		l.queue = l.queue[1:]
	}
	l.built[i] = f
	l.queue = append(l.queue, i)
	l.groups[i] = f.Groups()
	if base := f.inner.Base; base != nil {
		l.bases[i] = givenBase{table: base.Table.Name, linear: int(base.Linear)}
	}
	return f, nil
}

// Groups returns those of frame i. It builds the frame only if that was never done.
// The caller must not change them.
func (l *List) Groups(i int) ([]Group, error) {
	if groups := l.knownGroups(i); groups != nil {
		return groups, nil
	}
	f, err := l.Frame(i)
	if err != nil {
		return nil, err
	}
	return f.Groups(), nil
}

func (l *List) knownGroups(i int) []Group {
	l.mu.Lock()
	defer l.mu.Unlock()

	if i < 0 || i >= len(l.groups) {
		return nil
	}
	return l.groups[i]
}

// givenBase returns that of frame i. It builds the frame only if its name does not say, and that was never done.
func (l *List) givenBase(i int) (base givenBase, isGiven bool) {
	known := func() bool {
		l.mu.Lock()
		defer l.mu.Unlock()
		base, isGiven = l.bases[i]
		return isGiven
	}
	if i < 0 || i >= len(l.specs) || known() {
		return base, isGiven
	}
	if base, isGiven := l.specs[i].givenBase(); isGiven {
		return base, true
	}

	_, err := l.Frame(i)
	isGiven = err == nil && known()
	return base, isGiven
}

// Prepare makes sure that every frame is valid, and that Groups has no work left.
// Unless progress is nil, it is called with the share done after each frame.
func (l *List) Prepare(ctx context.Context, progress func(done float64)) error {
	for i := range l.specs {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := l.Groups(i); err != nil {
			return err
		}
		if progress != nil {
			progress(float64(i+1) / float64(len(l.specs)))
		}
	}
	return nil
}

// Member returns the frame of a candidate, or an error that says why it is not a member.
func (l *List) Member(c Candidate) (*Frame, error) {
	f, err := l.Frame(c.Frame)
	if err != nil {
		return nil, err
	}
	return f, f.Check(c.Points)
}
