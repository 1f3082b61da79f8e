package polar

import (
	"sync"

	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/cyclic"
	"polarsearch/core/internal/kernel/lanes"
	"polarsearch/core/internal/search/frame"
)

// Row r of the spectrum is the q + 1 coefficients at a = β^r·ξ^k. With no shift,
//
//	W(a) = −2·[A(β^r) + Σ χ(a·z)], over z in Λ',
//
// where the row's offset A(β^r) is Σ (1 − K(β^r·y)) over y in Γ, and K is the Kloosterman sum.

// kloostermanSums gives K(β^i) for each i, by m. Every frame of that m shares them.
var kloostermanSums = func() (byM [frame.MaxM + 1]func() []int) {
	for m := range byM {
		byM[m] = sync.OnceValue(func() []int { return field.NewPolar(m).Kloosterman() })
	}
	return byM
}()

// rowOffsets returns A(β^r) for each row r.
func rowOffsets(m, generator int) []int {
	q := 1 << m
	d := cyclic.Mod(generator, q-1)
	sums := kloostermanSums[m]()
	logOfPower := func(i int) int { return d * i % (q - 1) }

	offset := 0
	for j := 1; j < q/2; j++ {
		offset += 1 - sums[logOfPower(j)]
	}

	// From the row of γ^i to that of γ^(i+1), one term leaves the sum and one enters.
	offsets := make([]int, q-1)
	for i := range offsets {
		offsets[logOfPower(i)] = offset
		offset += sums[logOfPower(i+1)] - sums[logOfPower(i+q/2)]
	}
	return offsets
}

// rowSums returns the sum of the coefficients of each row. It is the same for every Λ',
// since each z adds Σ χ(β^r·u) over all u in U, which is 1 − K(β^r).
func rowSums(m, generator int) []int {
	q := 1 << m
	offsets := rowOffsets(m, generator)

	sums := make([]int, q-1)
	for r, kloosterman := range kloostermanSums[m]() {
		sums[r] = -2 * (offsets[r]*(q+1) + (1-kloosterman)*lambdaSize(q))
	}
	return sums
}

// LargestRowSum returns the largest magnitude of the sum of a row.
func LargestRowSum(m, generator int) int {
	largest := 0
	for _, sum := range rowSums(m, generator) {
		largest = max(largest, sum, -sum)
	}
	return largest
}

// ceiling returns a bound on the nonlinearity of all the members with a generator.
func ceiling(m, generator int) int {
	q := 1 << m

	// A row's peak is at least its mean, and is a multiple of 4 because the function is balanced.
	unit := 4 * (q + 1)
	leastPeak := 4 * ((LargestRowSum(m, generator) + unit - 1) / unit)
	return q*q/2 - leastPeak/2
}

// rows returns the mean and the peak of each row of the member with the given Λ'.
func rows(m, generator int, lambda []int) []frame.Row {
	q := 1 << m
	offsets := rowOffsets(m, generator)

	all := make([]frame.Row, q-1)
	for r, sum := range rowSums(m, generator) {
		positives := make([]int16, paddedLength(q))
		countWindows(positives, rowMasks(m, r, 1), lambda)

		peak := 0
		for _, count := range positives[:q+1] {
			characterSum := 2*int(count) - len(lambda)
			w := 2 * (offsets[r] + characterSum)
			peak = max(peak, w, -w)
		}
		all[r] = frame.Row{Mean: float64(sum) / float64(q+1), Peak: peak}
	}
	return all
}

// paddedLength returns q + 1, rounded up to whole vectors.
func paddedLength(q int) int { return (q + lanes.RowLanes) / lanes.RowLanes * lanes.RowLanes }

// rowMasks returns −1 at each z with χ(β^row·ξ^z) = sign, and 0 elsewhere.
// It has twice the padded length, so that a window may start at any z.
func rowMasks(m, row, sign int) []int16 {
	p := field.NewPolar(m)
	masks := make([]int16, 2*paddedLength(p.Q))
	for z, x := range p.Powers(p.Pow(p.Beta, row), p.Xi, len(masks)) {
		character := 1 - 2*p.Trace(x)
		if character == sign {
			masks[z] = -1
		}
	}
	return masks
}

// countWindows adds to each counts[k] the number of the points z with masks[k+z] set.
func countWindows(counts, masks []int16, points []int) {
	windows := make([]lanes.Row, len(points))
	for i, z := range points {
		windows[i] = lanes.Row{Start: int32(z), Weight: 1}
	}
	lanes.AddRows(counts, masks, windows)
}
