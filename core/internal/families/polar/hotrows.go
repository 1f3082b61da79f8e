package polar

import (
	"fmt"
	"math/bits"
	"slices"

	"polarsearch/core/internal/kernel/lanes"
)

// HotRows is the working part of family.HotRows, whose comments give the method and each call's contract.
//
// A coefficient counts z if σ·χ(β^r·ξ^(k+z)) = 1. What coefficient k counts is thus the window of
// its row's masks that starts at k. A lanes.Row names a coefficient by the start of that window.
type HotRows struct {
	// size is q + 1, and length is that padded to whole vectors.
	size, length int
	// masks holds 2·length lanes for each hot row, and excess and weight hold length lanes for each.
	masks          []int16
	excess, weight []int16
	// members is barred at the z in Λ' and in the padding, and 0 elsewhere.
	members []int16

	// collect works out the following after each swap.
	violations int
	// tight lists the coefficients that are at their cap, and over those that are above it.
	tight, over []lanes.Row
	// entry is, for each z, the weight of the coefficients over their cap that count
	// it, plus barred if it may not enter.
	entry []int16

	// These are scratch space, kept so that a swap allocates nothing.
	prices  []int16
	marks   []uint32
	pending []lanes.Row
}

const (
	// maxWeight bounds the weight that takes part in a price, which then stays below barred.
	maxWeight = 8000
	barred    = 1 << 14
)

// NewHotRows starts at the member with the given Λ', with all weights 1.
func NewHotRows(m, generator int, lambda []int, target int) *HotRows {
	q := 1 << m
	length := paddedLength(q)
	h := &HotRows{
		size:    q + 1,
		length:  length,
		members: slices.Repeat([]int16{barred}, length),
		entry:   make([]int16, length),
		prices:  make([]int16, length),
	}
	clear(h.members[:h.size])
	for _, z := range lambda {
		h.members[z] = barred
	}

	// The target is met if no |W| passes the limit.
	limit := q*q - 2*target
	sums := rowSums(m, generator)
	for r, offset := range rowOffsets(m, generator) {
		for _, sign := range []int{1, -1} {
			// Counted points move W towards −sign, so the room is from the mean to the limit on that side.
			room := limit + sign*sums[r]/(q+1)
			if isCold(room, q) {
				continue
			}

			// This solves sign·(offset + Σ χ) ≤ limit/2 for the number of counted points, rounding down.
			most := (limit/2 - sign*offset + len(lambda)) >> 1
			h.addRow(rowMasks(m, r, sign), min(most, 2*q), lambda)
		}
	}

	h.weight = slices.Repeat([]int16{1}, len(h.excess))
	h.marks = make([]uint32, len(h.excess)/lanes.RowLanes)
	h.collect()
	return h
}

// isCold reports whether a row with that much room is unlikely to reach the limit.
// Λ' spreads a row by about √q around its mean, and we allow 4.5 times that, and one step of 4.
func isCold(room, q int) bool {
	spare := room - 4
	return spare > 0 && 4*spare*spare > 81*q
}

// addRow adds a hot row whose coefficients may each count at most the given number of points.
func (h *HotRows) addRow(masks []int16, most int, lambda []int) {
	excess := slices.Repeat([]int16{int16(-most)}, h.length)
	countWindows(excess, masks, lambda)
	h.masks = append(h.masks, masks...)
	h.excess = append(h.excess, excess...)
}

// collect finds the coefficients that affect a price.
func (h *HotRows) collect() {
	h.tight = h.tight[:0]
	h.over = h.over[:0]
	h.violations = 0

	// A mark is one bit, for a coefficient that is at or over its cap.
	lanes.NonNegative(h.marks, h.excess)
	words := h.length / lanes.RowLanes
	withoutPadding := uint32(1)<<(h.size%lanes.RowLanes) - 1

	total := 0
	unread := h.marks
	for start := 0; len(unread) > 0; start += h.length {
		marks := unread[:words]
		unread = unread[words:]
		marks[words-1] &= withoutPadding

		for word, mark := range marks {
			for ; mark != 0; mark &= mark - 1 {
				i := start + word*lanes.RowLanes + bits.TrailingZeros32(mark)
				h.violations += int(h.excess[i])
				total += int(h.weight[i])
				if total > maxWeight {
					continue
				}

				// A row's masks are twice as long as its excesses, so they start twice as far in.
				window := lanes.Row{Start: int32(start + i), Weight: h.weight[i]}
				if h.excess[i] == 0 {
					h.tight = append(h.tight, window)
				} else {
					h.over = append(h.over, window)
				}
			}
		}
	}

	copy(h.entry, h.members)
	lanes.AddRows(h.entry, h.masks, h.over)
}

// has reports whether z is a point of U. The vector kernels check no bounds, so each call must.
func (h *HotRows) has(z int) bool { return uint(z) < uint(h.size) }

// Violations returns the total excess.
func (h *HotRows) Violations() int { return h.violations }

// Load returns the most that the cost can fall when z leaves Λ'.
func (h *HotRows) Load(z int) int {
	if !h.has(z) {
		return 0
	}
	return int(h.entry[z] &^ barred)
}

// Bar keeps z from entering Λ' in the next swap.
func (h *HotRows) Bar(z int) {
	if h.has(z) {
		h.entry[z] |= barred
	}
}

// Cheapest returns the cheapest swap of out, if its price is below bar.
func (h *HotRows) Cheapest(out, from, bar int) (in, price int, ok bool) {
	if !h.has(out) {
		return 0, 0, false
	}

	// A coefficient at its cap goes over if it counts the new point and did not count out. A mask
	// of −1 says that it did, and then the next one overwrites it: that needs no branch.
	h.pending = slices.Grow(h.pending[:0], len(h.tight))[:len(h.tight)]
	count := 0
	for _, window := range h.tight {
		h.pending[count] = window
		count += int(1 + h.masks[int(window.Start)+out])
	}
	copy(h.prices, h.entry)
	lanes.AddRows(h.prices, h.masks, h.pending[:count])

	least := lanes.Least(h.prices)
	price = int(least) - h.Load(out)
	if price >= bar || least >= barred {
		return 0, 0, false
	}

	if h.has(from) {
		if after := slices.Index(h.prices[from:], least); after >= 0 {
			return from + after, price, true
		}
	}
	return slices.Index(h.prices, least), price, true
}

// Swap puts in into Λ' in the place of out.
func (h *HotRows) Swap(out, in int) {
	if !h.has(out) || !h.has(in) {
		panic(fmt.Sprintf("family: cannot swap %d for %d; the points are 0 to %d", out, in, h.size-1))
	}
	h.members[out] = 0
	h.members[in] = barred

	change := [...]lanes.Row{{Start: int32(out), Weight: -1}, {Start: int32(in), Weight: 1}}
	for start := 0; start < len(h.excess); start += h.length {
		lanes.AddRows(h.excess[start:][:h.length], h.masks[2*start:], change[:])
	}
	h.collect()
}

// Stress raises the weight of each coefficient that is over its cap.
func (h *HotRows) Stress() {
	// No one coefficient may crowd the others out of a price.
	const heaviest = maxWeight / 16

	for _, window := range h.over {
		// This undoes the doubling of the row's start in collect.
		row := int(window.Start) / (2 * h.length)
		i := int(window.Start) - row*h.length
		h.weight[i] = min(h.weight[i]+1, heaviest)
	}
}

// Relax takes a quarter off each weight, as far as it is above 1.
func (h *HotRows) Relax() {
	for i, weight := range h.weight {
		h.weight[i] = weight - (weight+2)/4
	}
}

// Lambda returns Λ', in rising order.
func (h *HotRows) Lambda() []int {
	lambda := make([]int, 0, h.size/2+1)
	for z, member := range h.members[:h.size] {
		if member == barred {
			lambda = append(lambda, z)
		}
	}
	return lambda
}
