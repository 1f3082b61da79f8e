// Package lanes holds the vector loops of the incremental evaluators.
// Each has a plain Go form, which also serves lengths that fill no vector.
package lanes

import "math/bits"

func peakGo(w []int32) int32 {
	var peak int32
	for _, v := range w {
		peak = max(peak, v, -v)
	}
	return peak
}

func addCharacterGo(w []int32, x uint32, amount int32) {
	for a := range w {
		w[a] += amount - 2*amount*int32(bits.OnesCount32(uint32(a)&x)&1)
	}
}

// Octave is the slope at which a weight halves with each unit of magnitude.
const Octave = 1 << 12

// The weight 2^−f, for a fraction f, is full − f·(linear − f·square) to within 0.3%.
const (
	full   = 1<<15 - 1
	linear = 22007
	square = 5623
)

// reach is the distance below the peak from which every weight is zero.
func reach(slope int32) int32 { return min(16*Octave/slope+1, 1<<15-1) }

// Weight returns 2^15·2^(−below·slope/Octave) in fixed point, for below ≥ 0 and a slope from 2 to 2^15 − 1.
func Weight(below, slope int32) int32 {
	y := min(below, reach(slope)) * slope
	f := y % Octave
	return (full - f*(linear-f*square/Octave)/Octave) >> (y / Octave)
}

func weighGo(even, odd, w []int32, peak, slope int32) {
	table := make([]int32, min(reach(slope), peak)+1)
	for below := range table {
		table[below] = Weight(int32(below), slope)
	}
	for a, v := range w {
		even[a] = table[min(int(peak-max(v, -v)), len(table)-1)]
		odd[a] = even[a] * (v>>31 | 1)
	}
}

// A Row is a weighted window into a slice of masks.
type Row struct {
	Start  int32
	Weight int16
}

// RowLanes divides the length of every sum given to AddRows.
const RowLanes = 32

func addRowsGo(sum, masks []int16, rows []Row) {
	for _, r := range rows {
		for i, mask := range masks[r.Start:][:len(sum)] {
			sum[i] += mask & r.Weight
		}
	}
}

func nonNegativeGo(marks []uint32, data []int16) {
	clear(marks)
	for i, v := range data {
		marks[i/RowLanes] |= uint32(^uint16(v)>>15) << (i % RowLanes)
	}
}

// Least returns the least of the values, none of which is negative. RowLanes divides their number.
func Least(data []int16) int16 { return least(data) }

// NonNegative sets bit i%32 of marks[i/32] to whether data[i] ≥ 0. RowLanes divides the length.
func NonNegative(marks []uint32, data []int16) { nonNegative(marks, data) }

// Peak returns the largest magnitude in w, whose length is a power of two.
func Peak(w []int32) int32 { return peak(w) }

// AddCharacter adds amount·(−1)^(a·x) to each w[a]. The length is a power of two.
func AddCharacter(w []int32, x uint32, amount int32) { addCharacter(w, x, amount) }

// Weigh sets even[a] to the Weight of |w[a]| below the peak, and odd[a] to that
// with the sign of w[a]. The length is a power of two.
func Weigh(even, odd, w []int32, peak, slope int32) { weigh(even, odd, w, peak, slope) }

// AddRows adds masks[r.Start+i] & r.Weight to each sum[i], for every row r.
// Every window must lie within masks.
func AddRows(sum, masks []int16, rows []Row) { addRows(sum, masks, rows) }
