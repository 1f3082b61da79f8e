package wht

import "polarsearch/core/internal/kernel/cpu"

// neon holds the kernels of arm64. The assembly counts its work in runs, which are the
// lanes that one turn of its loop takes, so each length is divided by that number.
var neon = &kernels{
	leaf16: func(dst []int16, table []uint64) int {
		const run = 128
		leaf16NEON(&dst[0], &table[:len(dst)/64][0], len(dst)/run, byteSpectra)
		return run
	},
	leaf32: func(data []int32) int {
		const run = 64
		leaf32NEON(&data[0], len(data)/run)
		return run
	},
	pass16: passes[int16]{1: pass16x2NEON, 2: pass16x4NEON, 3: pass16x8NEON},
	pass32: passes[int32]{1: pass32x2NEON, 2: pass32x4NEON, 3: pass32x8NEON},
	peak16: func(data []int16) int { return peak16NEON(&data[0], len(data)/64) },
	widen:  func(dst []int32, src []int16) { widenNEON(&dst[0], &src[:len(dst)][0], len(dst)/64) },
}

// vector returns the kernels of the active level, or nil for plain Go.
func vector() *kernels {
	if cpu.Active == cpu.NEON {
		return neon
	}
	return nil
}
