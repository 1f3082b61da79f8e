package lanes

import (
	"slices"

	"polarsearch/core/internal/cpu"
)

// run is the number of 32-bit lanes that a kernel takes at a time.
const run = 64

func peak(w []int32) int32 {
	var top [4]int32
	switch {
	case cpu.Active == cpu.Go || len(w) < run:
		return peakGo(w)
	case cpu.Active == cpu.AVX2:
		peakAVX2(&w[0], len(w)/32, &top)
	default:
		peakAVX512(&w[0], len(w)/64, &top)
	}
	return slices.Max(top[:])
}

func addCharacter(w []int32, x uint32, amount int32) {
	if cpu.Active == cpu.Go || len(w) < 2*run {
		addCharacterGo(w, x, amount)
		return
	}
	var patterns [2][run]int32
	addCharacterGo(patterns[0][:], x, amount)
	for i, v := range &patterns[0] {
		patterns[1][i] = -v
	}
	if cpu.Active == cpu.AVX2 {
		addCharacterAVX2(&w[0], len(w)/run, int(x/run), &patterns)
	} else {
		addCharacterAVX512(&w[0], len(w)/run, int(x/run), &patterns)
	}
}

func weigh(even, odd, w []int32, peak, slope int32) {
	constants := [...]int32{peak, reach(slope), slope, Octave - 1, square, linear, full}
	switch {
	case cpu.Active == cpu.Go || len(w) < run:
		weighGo(even, odd, w, peak, slope)
	case cpu.Active == cpu.AVX2:
		weighAVX2(&even[:len(w)][0], &odd[:len(w)][0], &w[0], len(w)/8, &constants)
	default:
		weighAVX512(&even[:len(w)][0], &odd[:len(w)][0], &w[0], len(w)/16, &constants)
	}
}

func addRows(sum, masks []int16, rows []Row) {
	switch {
	case cpu.Active == cpu.Go || len(rows) == 0:
		addRowsGo(sum, masks, rows)
	case cpu.Active == cpu.AVX2:
		addRowsAVX2(&sum[0], len(sum)/RowLanes, &masks[0], &rows[0].Start, len(rows))
	default:
		addRowsAVX512(&sum[0], len(sum)/RowLanes, &masks[0], &rows[0].Start, len(rows))
	}
}

func least(data []int16) int16 {
	switch cpu.Active {
	case cpu.Go:
		return slices.Min(data)
	case cpu.AVX2:
		return int16(leastAVX2(&data[0], len(data)/16))
	}
	return int16(leastAVX512(&data[0], len(data)/32))
}

func nonNegative(marks []uint32, data []int16) {
	switch runs := len(data) / RowLanes; {
	case cpu.Active == cpu.Go || runs == 0:
		nonNegativeGo(marks, data)
	case cpu.Active == cpu.AVX2:
		nonNegativeAVX2(&marks[:runs][0], &data[0], runs)
	default:
		nonNegativeAVX512(&marks[:runs][0], &data[0], runs)
	}
}
