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

func aboveGo(mask []uint64, w []int32, floor int32) {
	clear(mask)
	for a, v := range w {
		mask[a>>6] |= uint64(uint32(floor-max(v, -v))>>31) << (a & 63)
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

// Peak returns the largest magnitude in w, whose length is a power of two.
func Peak(w []int32) int32 { return peak(w) }

// AddCharacter adds amount·(−1)^(a·x) to each w[a]. The length is a power of two.
func AddCharacter(w []int32, x uint32, amount int32) { addCharacter(w, x, amount) }

// Above sets bit a of mask to whether |w[a]| > floor. The length is a power of two.
func Above(mask []uint64, w []int32, floor int32) { above(mask, w, floor) }

// AddRows adds masks[r.Start+i] & r.Weight to each sum[i], for every row r.
// Every window must lie within masks.
func AddRows(sum, masks []int16, rows []Row) { addRows(sum, masks, rows) }
