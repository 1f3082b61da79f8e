package wht

import (
	"slices"

	"polarsearch/core/internal/kernel/cpu"
)

var (
	// spacedSpectra[p] holds byteSpectra in the lanes of parity p, and zeros in the others.
	spacedSpectra = new([2][256][16]int8)
	// signs8 holds three vectors of ±1. They are negative in the upper half, in the odd lanes, and nowhere.
	signs8 [3][32]int8
	// signs16[p] is the sign with which byte p of a vector's input enters each lane.
	signs16 [4][32]int16
	// signs32[s] is −1 in the lanes whose index has bit s.
	signs32 [4][16]int32
)

func init() {
	for f := range byteSpectra {
		for a, half := range byteSpectra[f] {
			spacedSpectra[0][f][2*a] = int8(half)
			spacedSpectra[1][f][2*a+1] = int8(half)
		}
	}

	for lane := range 32 {
		signs8[0][lane] = int8(sign(lane / 16))
		signs8[1][lane] = int8(sign(lane % 2))
		signs8[2][lane] = 1
	}

	for p := range 4 {
		for lane := range 32 {
			signs16[p][lane] = sign(p & (lane / 8))
		}
		for lane := range 16 {
			signs32[p][lane] = int32(sign(lane >> p & 1))
		}
	}
}

// levels holds the kernels of each level. The assembly counts its work in runs, which are
// the lanes that one turn of its loop takes, so each length is divided by that number.
var levels = [...]*kernels{
	cpu.Go: nil,
	cpu.AVX2: {
		leaf16: func(dst []int16, table []uint64) int {
			const run = 256
			leaf16AVX2(&dst[0], &table[:len(dst)/64][0], len(dst)/run, spacedSpectra, &signs8)
			return run
		},
		leaf32: func(data []int32) int {
			const run = 64
			leaf32AVX2(&data[0], len(data)/run, &signs32)
			return run
		},
		pass16: passes[int16]{1: pass16x2AVX2, 2: pass16x4AVX2, 3: pass16x8AVX2},
		pass32: passes[int32]{1: pass32x2AVX2, 2: pass32x4AVX2, 3: pass32x8AVX2},
		wrap16: passes[int16]{1: wrap16x2AVX2, 2: wrap16x4AVX2, 3: wrap16x8AVX2},
		joinedPeak16: func(data []int16) int {
			var top [8]uint16
			if len(data) <= maxExact {
				wrapPeak16AVX2(&data[0], eighthInBytes(data), &top)
			} else {
				passPeak16AVX2(&data[0], eighthInBytes(data), &top)
			}
			return int(slices.Max(top[:]))
		},
		peak16: func(data []int16) int {
			var top [8]uint16
			peak16AVX2(&data[0], len(data)/64, &top)
			return int(slices.Max(top[:]))
		},
		widen: func(dst []int32, src []int16) { widenAVX2(&dst[0], &src[0], len(dst)/8) },
	},
	cpu.AVX512: {
		leaf16: func(dst []int16, table []uint64) int {
			const run = 256
			leaf16AVX512(&dst[0], &table[:len(dst)/64][0], len(dst)/run, byteSpectra, &signs16)
			return run
		},
		leaf32: func(data []int32) int {
			const run = 128
			leaf32AVX512(&data[0], len(data)/run, &signs32)
			return run
		},
		pass16: passes[int16]{1: pass16x2AVX512, 2: pass16x4AVX512, 3: pass16x8AVX512},
		pass32: passes[int32]{1: pass32x2AVX512, 2: pass32x4AVX512, 3: pass32x8AVX512},
		wrap16: passes[int16]{1: wrap16x2AVX512, 2: wrap16x4AVX512, 3: wrap16x8AVX512},
		joinedPeak16: func(data []int16) int {
			var top [8]uint16
			if len(data) <= maxExact {
				wrapPeak16AVX512(&data[0], eighthInBytes(data), &top)
			} else {
				passPeak16AVX512(&data[0], eighthInBytes(data), &top)
			}
			return int(slices.Max(top[:]))
		},
		peak16: func(data []int16) int {
			var top [8]uint16
			peak16AVX512(&data[0], len(data)/128, &top)
			return int(slices.Max(top[:]))
		},
		widen: func(dst []int32, src []int16) { widenAVX512(&dst[0], &src[0], len(dst)/16) },
	},
}

// vector returns the kernels of the active level, or nil for plain Go.
func vector() *kernels { return levels[cpu.Active] }

func eighthInBytes(data []int16) int { return 2 * len(data) / 8 }
