// Package lanes holds the vector loops of the incremental evaluators.
// Each has a plain Go form, which also serves lengths that fill no vector.
package lanes

// Peak returns the largest magnitude in w, whose length is a power of two.
func Peak(w []int32) int32 { return peak(w) }

// AddCharacter adds amount·(−1)^(a·x) to each w[a]. The length is a power of two.
func AddCharacter(w []int32, x uint32, amount int32) { addCharacter(w, x, amount) }

// Octave is the slope at which a weight halves with each unit of magnitude.
const Octave = 1 << 12

// The weight 2^−f, for a fraction f, is full − f·(linear − f·square) to within 0.3%.
// It is computed in integers, so that every processor gets the same bits.
const (
	full   = 1<<15 - 1
	linear = 22007
	square = 5623
)

// reach is the distance below the peak from which every weight is zero.
func reach(slope int32) int32 {
	// A weight has 15 bits, so none is left after 16 halvings.
	const halvings = 16
	return min(halvings*Octave/slope+1, 1<<15-1)
}

// Weight returns 2^15·2^(−below·slope/Octave) in fixed point, for below ≥ 0 and a slope from 2 to 2^15 − 1.
func Weight(below, slope int32) int32 {
	// The exponent is in units of 1/Octave. Its fraction goes through
	// the polynomial, and its whole part is a shift.
	exponent := min(below, reach(slope)) * slope
	fraction := exponent % Octave
	drop := fraction * (linear - fraction*square/Octave) / Octave
	return (full - drop) >> (exponent / Octave)
}

// Weigh sets even[a] to the Weight of |w[a]| below the peak, and odd[a] to that
// with the sign of w[a]. The length is a power of two.
func Weigh(even, odd, w []int32, peak, slope int32) { weigh(even, odd, w, peak, slope) }

// A Row is a weighted window into a slice of masks. The kernels rely on its layout.
type Row struct {
	Start  int32
	Weight int16
}

// RowLanes divides the length of every sum given to AddRows.
const RowLanes = 32

// AddRows adds masks[r.Start+i] & r.Weight to each sum[i], for every row r.
// Every window must lie within masks.
func AddRows(sum, masks []int16, rows []Row) { addRows(sum, masks, rows) }

// Least returns the least of the values, none of which is negative. RowLanes divides their number.
func Least(data []int16) int16 { return least(data) }

// NonNegative sets bit i%32 of marks[i/32] to whether data[i] ≥ 0. RowLanes divides the length.
func NonNegative(marks []uint32, data []int16) { nonNegative(marks, data) }

// SquaredExcess sets sums[r] to Σ max(|row[i] + data[i]| − limit, 0)² for row r. The rows follow one another, and each
// is as long as data. That length is a positive multiple of RowLanes, and there is at least one row.
// The limit is not negative, and no sum or magnitude may overflow.
func SquaredExcess(sums []int32, rows, data []int16, limit int16) {
	squaredExcess(sums, rows[:len(sums)*len(data)], data, limit)
}
