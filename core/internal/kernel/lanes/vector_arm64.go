package lanes

import (
	"polarsearch/core/internal/kernel/cpu"
)

// A kernel counts its work in turns of its loop, so each length is divided by the lanes that one turn takes.

// run is the most 32-bit lanes that any kernel takes in one turn.
const run = 64

// useNEON reports whether the kernels may be used on a length that is a power of two.
func useNEON(length int) bool { return cpu.Active == cpu.NEON && length >= run }

func peak(w []int32) int32 {
	if !useNEON(len(w)) {
		return peakGo(w)
	}
	return int32(peakNEON(&w[0], len(w)/32))
}

func addCharacter(w []int32, x uint32, amount int32) {
	// The two patterns below are as much work as two runs in plain Go.
	if !useNEON(len(w) / 4) {
		addCharacterGo(w, x, amount)
		return
	}

	// The low bits of x give the signs within a run. The high bits
	// decide, for each run, whether it takes those or their negation.
	var patterns [2][run]int32
	addCharacterGo(patterns[0][:], x, amount)
	addCharacterGo(patterns[1][:], x, -amount)
	addCharacterNEON(&w[0], len(w)/run, int(x/run), &patterns)
}

func weigh(even, odd, w []int32, peak, slope int32) {
	if !useNEON(len(w)) {
		weighGo(even, odd, w, peak, slope)
		return
	}
	// The kernel reads these by their positions.
	constants := [...]int32{peak, reach(slope), slope, Octave - 1, square, linear, full}
	weighNEON(&even[:len(w)][0], &odd[:len(w)][0], &w[0], len(w)/16, &constants)
}

func addRows(sum, masks []int16, rows []Row) {
	if cpu.Active != cpu.NEON || len(rows) == 0 {
		addRowsGo(sum, masks, rows)
		return
	}
	addRowsNEON(&sum[0], len(sum)/RowLanes, &masks[0], &rows[0].Start, len(rows))
}

func least(data []int16) int16 {
	if cpu.Active != cpu.NEON {
		return leastGo(data)
	}
	return int16(leastNEON(&data[0], len(data)/RowLanes))
}

func nonNegative(marks []uint32, data []int16) {
	runs := len(data) / RowLanes
	if cpu.Active != cpu.NEON || runs == 0 {
		nonNegativeGo(marks, data)
		return
	}
	nonNegativeNEON(&marks[:runs][0], &data[0], runs)
}

func squaredExcess(sums []int32, rows, data []int16, limit int16) {
	if cpu.Active != cpu.NEON {
		squaredExcessGo(sums, rows, data, limit)
		return
	}
	squaredExcessNEON(&sums[0], len(sums), &rows[0], &data[0], len(data)/RowLanes, int(limit))
}
