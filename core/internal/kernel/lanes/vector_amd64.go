package lanes

import (
	"slices"
	"unsafe"

	"polarsearch/core/internal/kernel/cpu"
)

// Each function here picks the kernel of the active level. A kernel counts its work in turns
// of its loop, so each length is divided by the lanes that one turn takes.

// run is the most 32-bit lanes that any kernel takes in one turn.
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

	// The kernel loads a pattern for every run, and a load across two cache lines costs double.
	// The stack is aligned only to words, so the patterns go at the first line within their storage.
	const cacheLine = 64
	var storage [2*run + cacheLine/4]int32
	start := unsafe.Pointer(&storage)
	patterns := (*[2][run]int32)(unsafe.Add(start, -uintptr(start)%cacheLine))

	// The low bits of x give the signs within a run. The high bits
	// decide, for each run, whether it takes those or their negation.
	addCharacterGo(patterns[0][:], x, amount)
	for i, v := range &patterns[0] {
		patterns[1][i] = -v
	}

	runs := len(w) / run
	highBits := int(x / run)
	if cpu.Active == cpu.AVX2 {
		addCharacterAVX2(&w[0], runs, highBits, patterns)
	} else {
		addCharacterAVX512(&w[0], runs, highBits, patterns)
	}
}

func weigh(even, odd, w []int32, peak, slope int32) {
	// The kernels read these by their positions.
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
		return leastGo(data)
	case cpu.AVX2:
		return int16(leastAVX2(&data[0], len(data)/16))
	default:
		return int16(leastAVX512(&data[0], len(data)/32))
	}
}

func nonNegative(marks []uint32, data []int16) {
	runs := len(data) / RowLanes
	switch {
	case cpu.Active == cpu.Go || runs == 0:
		nonNegativeGo(marks, data)
	case cpu.Active == cpu.AVX2:
		nonNegativeAVX2(&marks[:runs][0], &data[0], runs)
	default:
		nonNegativeAVX512(&marks[:runs][0], &data[0], runs)
	}
}

func squaredExcess(sums []int32, rows, data []int16, limit int16) {
	switch cpu.Active {
	case cpu.Go:
		squaredExcessGo(sums, rows, data, limit)
	case cpu.AVX2:
		squaredExcessAVX2(&sums[0], len(sums), &rows[0], &data[0], len(data)/16, &limit)
	default:
		squaredExcessAVX512(&sums[0], len(sums), &rows[0], &data[0], len(data)/32, &limit)
	}
}
