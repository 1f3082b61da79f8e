package effects

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/wht"
	"polarsearch/core/internal/search/position"
)

// firstOrder is the Start of a problem that has too many classes for a table. Each argument is a class of its own.
type firstOrder Problem

// A firstOrderWalk estimates its prices, but for their pinned part.
//
// A flip adds some d(a) to each W(a)/2. Let e(a) be the excess there, with the sign of W(a). Then the cost
// gains about Σ 2·e·d + d² over the a that have an excess. The transform of e gives the first sum for all
// inputs at once, and d² is on average the size of the point.
type firstOrderWalk struct {
	firstOrder
	f        *boolfn.Func
	spectrum *position.Whole
	slopes   []int64
	prices   []int32
	// largest is the size of the largest point, which stands in for that of the largest class.
	largest int64
}

// NewWalk implements Start.
func (p firstOrder) NewWalk() Walk {
	bySize := func(a, b []uint32) int { return len(a) - len(b) }
	return &firstOrderWalk{
		firstOrder: p,
		f:          p.Base.Clone(),
		spectrum:   &position.Whole{Values: p.Base.Walsh()},
		slopes:     make([]int64, 1<<p.Base.N()),
		prices:     make([]int32, len(p.Points)),
		largest:    int64(len(slices.MaxFunc(p.Points, bySize))),
	}
}

func (w *firstOrderWalk) Flip(point int) {
	var byValue [2][]uint32
	for _, x := range w.Points[point] {
		byValue[w.f.At(x)] = append(byValue[w.f.At(x)], x)
		w.f.Flip(x)
	}
	w.spectrum.Add(byValue[0], -2)
	w.spectrum.Add(byValue[1], 2)
}

func (w *firstOrderWalk) Prices(threshold int) []int32 {
	cost, exceeding := w.findSlopes(limitOf(threshold, w.f.N()))

	for point, inputs := range w.Points {
		after := cost + exceeding*int64(len(inputs))
		for _, x := range inputs {
			after += 2 * signAt(w.f, x) * w.slopes[x]
		}
		after = max(after, 0) + int64(pinning(int(w.largest)))*w.pinnedCost(inputs)
		price := FullWeight * after / w.largest
		w.prices[point] = int32(min(price, MaxPrice))
	}
	return w.prices
}

// findSlopes transforms the signed excesses. It returns the sum of their squares, and how many are not 0.
func (w *firstOrderWalk) findSlopes(limit int32) (cost, exceeding int64) {
	for a, value := range w.spectrum.Values {
		half := value / 2
		excess := int64(half - min(max(half, -limit), limit))
		w.slopes[a] = excess
		cost += excess * excess
		if excess != 0 {
			exceeding++
		}
	}
	wht.Plain(w.slopes)
	return cost, exceeding
}

// pinnedCost returns Σ (W/2)² over the pinned arguments, after some inputs are flipped.
func (w *firstOrderWalk) pinnedCost(inputs []uint32) int64 {
	var cost int64
	for _, a := range w.Pinned {
		half := int64(w.spectrum.Values[a] / 2)
		for _, x := range inputs {
			half += signAt(w.f, x) * character(a, x)
		}
		cost += half * half
	}
	return cost
}

func (w *firstOrderWalk) Nonlinearity() int {
	return (len(w.spectrum.Values) - int(w.spectrum.Peak())) / 2
}

func (w *firstOrderWalk) HasZero() bool { return w.spectrum.HasZero() }

func (w *firstOrderWalk) IsZeroAt(i int) bool { return w.spectrum.Values[w.Pinned[i]] == 0 }

func (w *firstOrderWalk) Effort() int64 { return int64(w.f.N()+2*len(w.Pinned)) << w.f.N() }
