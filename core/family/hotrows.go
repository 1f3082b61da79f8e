package family

import (
	"errors"
	"math/bits"
	"slices"

	"polarsearch/core/field"
	"polarsearch/core/internal/lanes"
)

// HotRows prices swaps in a polar frame against a target nonlinearity, on only
// the rows of the spectrum whose mean lies near the limit that the target sets.
//
// Take a row and the sign σ of its mean. Its coefficient k is within the limit if
// at most some cap of the z in Λ' have σ·χ(β^r·ξ^(k+z)) = 1. The cost is the sum
// over coefficients of a weight times the excess over that cap. A swap changes an
// excess by at most one, so only coefficients at or over their cap affect a price,
// and one pass over those prices the swaps of a point with all others at once.
//
// A cold row can still hold the peak, so check a member without violations in full.
type HotRows struct {
	size   int     // q + 1
	length int     // size, padded to whole vectors
	masks  []int16 // for each hot row, −1 at each z with σ·χ = 1, for two periods
	// excess and weight hold length lanes for each hot row.
	excess, weight []int16
	members        []int16 // barred at the z in Λ' and in the padding, and 0 elsewhere

	violations int
	tight      []lanes.Row // the coefficients at their cap
	over       []lanes.Row // those above it
	// entry is, for each z, the weight of the coefficients over their cap that count
	// it, plus barred if it may not enter.
	entry []int16

	prices  []int16
	marks   []uint32
	pending []lanes.Row
}

const (
	// maxWeight bounds the weight that takes part in a price, which then stays below barred.
	maxWeight = 8000
	barred    = 1 << 14
)

func rowLength(q int) int { return (q + lanes.RowLanes) / lanes.RowLanes * lanes.RowLanes }

// rowMasks returns −1 at each z with χ(β^row·ξ^z) = sign, and 0 elsewhere.
func rowMasks(m, row, sign int) []int16 {
	p := field.NewPolar(m)
	masks := make([]int16, 2*rowLength(p.Q))
	for z, x := range p.Powers(p.Pow(p.Beta, row), p.Xi, len(masks)) {
		if 1-2*p.Trace(x) == sign {
			masks[z] = -1
		}
	}
	return masks
}

// countWindows adds to each counts[k] the number of points z with masks[k+z] set.
func countWindows(counts, masks []int16, points []int) {
	rows := make([]lanes.Row, len(points))
	for i, z := range points {
		rows[i] = lanes.Row{Start: int32(z), Weight: 1}
	}
	lanes.AddRows(counts, masks, rows)
}

// NewHotRows starts at the member c of a polar frame, with all weights 1.
func NewHotRows(f *Frame, c Choice, target int) (*HotRows, error) {
	if f.spec.Family != Polar {
		return nil, errors.New("hot rows exist only in the polar family")
	}
	if err := f.Check(c); err != nil {
		return nil, err
	}
	m, q := f.spec.M, 1<<f.spec.M
	h := &HotRows{size: q + 1, length: rowLength(q)}
	h.members, h.entry, h.prices = slices.Repeat([]int16{barred}, h.length), make([]int16, h.length), make([]int16, h.length)
	clear(h.members[:h.size])
	for _, z := range c[0] {
		h.members[z] = barred
	}
	// Λ' spreads a row by √q around its mean; a hot row is within 4.5 times that of the limit.
	limit, sums := q*q-2*target, rowSums(f.spec)
	for r, offset := range rowOffsets(m, f.spec.Generator) {
		for _, sign := range []int{1, -1} {
			if room := limit + sign*sums[r]/(q+1) - 4; room > 0 && 4*room*room > 81*q {
				continue
			}
			most := (limit/2 - sign*offset + len(c[0])) >> 1
			excess, masks := slices.Repeat([]int16{int16(max(-most, -2*q))}, h.length), rowMasks(m, r, sign)
			countWindows(excess, masks, c[0])
			h.masks, h.excess = append(h.masks, masks...), append(h.excess, excess...)
		}
	}
	h.weight, h.marks = slices.Repeat([]int16{1}, len(h.excess)), make([]uint32, len(h.excess)/lanes.RowLanes)
	h.collect()
	return h, nil
}

// collect finds the coefficients that affect a price.
func (h *HotRows) collect() {
	h.tight, h.over, h.violations = h.tight[:0], h.over[:0], 0
	lanes.NonNegative(h.marks, h.excess)
	total, runs := 0, h.length/lanes.RowLanes
	for start, marks := 0, h.marks; len(marks) > 0; start, marks = start+h.length, marks[runs:] {
		marks[runs-1] &= 1<<(h.size%lanes.RowLanes) - 1
		for run, mark := range marks[:runs] {
			for ; mark != 0; mark &= mark - 1 {
				i := start + run*lanes.RowLanes + bits.TrailingZeros32(mark)
				row := lanes.Row{Start: int32(start + i), Weight: h.weight[i]}
				h.violations += int(h.excess[i])
				switch total += int(row.Weight); {
				case total > maxWeight:
				case h.excess[i] == 0:
					h.tight = append(h.tight, row)
				default:
					h.over = append(h.over, row)
				}
			}
		}
	}
	copy(h.entry, h.members)
	lanes.AddRows(h.entry, h.masks, h.over)
}

// Violations returns the total excess. It is zero when every hot row meets the target.
func (h *HotRows) Violations() int { return h.violations }

// Load returns the most that the cost can fall when z leaves Λ'.
func (h *HotRows) Load(z int) int { return int(h.entry[z] &^ barred) }

// Bar keeps z from entering Λ' in the next swap.
func (h *HotRows) Bar(z int) { h.entry[z] |= barred }

// Cheapest prices the swaps of out with all the z that may enter, and returns the least
// change of cost if that is below bar. Ties go to the first z from the given one on.
func (h *HotRows) Cheapest(out, from, bar int) (in, price int, ok bool) {
	// A coefficient at its cap goes over if it counts z and did not count out.
	h.pending = slices.Grow(h.pending[:0], len(h.tight))[:len(h.tight)]
	count := 0
	for _, row := range h.tight {
		h.pending[count] = row
		count += int(1 + h.masks[int(row.Start)+out])
	}
	copy(h.prices, h.entry)
	lanes.AddRows(h.prices, h.masks, h.pending[:count])
	least := lanes.Least(h.prices)
	if price = int(least) - h.Load(out); price >= bar || least >= barred {
		return 0, 0, false
	}
	if in = slices.Index(h.prices[from:], least); in >= 0 {
		return from + in, price, true
	}
	return slices.Index(h.prices, least), price, true
}

// Swap puts in into Λ' in the place of out.
func (h *HotRows) Swap(out, in int) {
	h.members[out], h.members[in] = 0, barred
	change := [...]lanes.Row{{Start: int32(out), Weight: -1}, {Start: int32(in), Weight: 1}}
	for start := 0; start < len(h.excess); start += h.length {
		lanes.AddRows(h.excess[start:][:h.length], h.masks[2*start:], change[:])
	}
	h.collect()
}

// Stress raises the weight of each coefficient that is over its cap. It shows in
// the prices after the next Swap.
func (h *HotRows) Stress() {
	for _, row := range h.over {
		start := int(row.Start) / (2 * h.length) * h.length
		weight := &h.weight[int(row.Start)-start]
		*weight = min(*weight+1, maxWeight/16)
	}
}

// Relax takes a quarter off each weight, as far as it is above 1.
func (h *HotRows) Relax() {
	for i, weight := range h.weight {
		h.weight[i] = weight - (weight+2)/4
	}
}

// Choice returns the current member.
func (h *HotRows) Choice() Choice {
	points := make([]int, 0, h.size/2+1)
	for z, member := range h.members[:h.size] {
		if member == barred {
			points = append(points, z)
		}
	}
	return Choice{points}
}
