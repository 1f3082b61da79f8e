package effects

import (
	"slices"
)

// maxEntries bounds the points times the classes of a table. Past it a transform is quicker than a pass.
const maxEntries = 1 << 22

// A table says what flipping each point adds to W/2 on each class. It never changes.
type table struct {
	n, points int
	// bands are as at the base. A price is the sum of their weighted costs, divided by unit.
	bands []band
	unit  int64
	// pins gives the band and the class of each pinned argument.
	pins []place
}

type place struct{ band, class int }

func newTable(p Problem, classes []class) *table {
	t := &table{n: p.Base.N(), points: len(p.Points), unit: 1, pins: make([]place, len(p.Pinned))}
	largest := slices.MaxFunc(classes, func(a, b class) int { return a.size - b.size }).size

	// The classes that count alike share a band.
	var kinds []kind
	var members [][]class
	for _, c := range classes {
		k := kind{weight: 1, isPinned: c.pins != nil}
		if p.BySize {
			t.unit = int64(largest)
			k.weight = FullWeight * int64(c.size)
			if k.isPinned {
				k.weight *= int64(pinning(largest))
			}
		}

		index := slices.Index(kinds, k)
		if index < 0 {
			index = len(kinds)
			kinds = append(kinds, k)
			members = append(members, nil)
		}
		for _, pin := range c.pins {
			t.pins[pin] = place{band: index, class: len(members[index])}
		}
		members[index] = append(members[index], c)
	}

	spectrum := p.Base.Walsh()
	points := make([][]uint32, len(p.Points))
	for i, inputs := range p.Points {
		points[i] = signed(p.Base, inputs)
	}
	for i, k := range kinds {
		t.bands = append(t.bands, band{kind: k, values: newValues(spectrum, points, members[i])})
	}
	return t
}

// pinning returns by how much more a pinned class counts than another of its size. Where points are small, a flip
// moves it little, and it must count more to be held at 0. Where they are large, it would rule the whole cost.
func pinning(largestClass int) int { return max(min(largestClass, 128/largestClass), 1) }

// A kind says how some classes count in the cost.
type kind struct {
	weight   int64
	isPinned bool
}

// A band is the classes of one kind.
type band struct {
	kind
	values
}

// A tableWalk is a Walk with exact prices.
type tableWalk struct {
	*table
	// now holds the bands as they are for the current function.
	now    []band
	totals []int64
	prices []int32
}

// NewWalk implements Start.
func (t *table) NewWalk() Walk {
	w := &tableWalk{table: t, totals: make([]int64, t.points), prices: make([]int32, t.points)}
	for _, b := range t.bands {
		w.now = append(w.now, band{kind: b.kind, values: b.clone()})
	}
	return w
}

func (w *tableWalk) Flip(point int) {
	for _, b := range w.now {
		b.flip(point)
	}
}

func (w *tableWalk) Prices(threshold int) []int32 {
	limit := limitOf(threshold, w.n)

	// Where all classes count alike, the kernel's sums are the prices.
	if only, isNarrow := w.now[0].values.(*narrow); isNarrow && len(w.now) == 1 && w.now[0].kind == (kind{weight: 1}) {
		return only.costs(limit)
	}

	clear(w.totals)
	for _, b := range w.now {
		if b.isPinned {
			b.addCosts(w.totals, 0, b.weight)
		} else {
			b.addCosts(w.totals, limit, b.weight)
		}
	}
	for point, total := range w.totals {
		w.prices[point] = int32(min(total/w.unit, MaxPrice))
	}
	return w.prices
}

func (w *tableWalk) Nonlinearity() int {
	var peak int32
	for _, b := range w.now {
		peak = max(peak, b.peak())
	}
	return 1<<(w.n-1) - int(peak)
}

func (w *tableWalk) HasZero() bool {
	return slices.ContainsFunc(w.now, func(b band) bool { return b.hasZero() })
}

func (w *tableWalk) IsZeroAt(i int) bool {
	pin := w.pins[i]
	return w.now[pin.band].isZeroAt(pin.class)
}

func (w *tableWalk) Effort() int64 {
	var effort int64
	for _, b := range w.now {
		effort += b.effort()
	}
	return effort
}
