package wht

import (
	"math/bits"
	"slices"

	"polarsearch/core/internal/cpu"
)

var (
	// byteSpectra holds W/2 for each function of three variables.
	byteSpectra = new([256][8]int16)
	// signs16[p] is the sign with which byte p of a vector's input enters each lane.
	signs16 [4][32]int16
	// signs32[s] is −1 in the lanes whose index has bit s.
	signs32 [4][16]int32
)

func init() {
	sign := func(x int) int16 { return 1 - 2*int16(bits.OnesCount(uint(x))&1) }
	for f := range byteSpectra {
		for a := range 8 {
			var w int16
			for x := range 8 {
				w += sign(f>>x&1) * sign(a&x)
			}
			byteSpectra[f][a] = w / 2
		}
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

var levels = [...]*kernels{
	cpu.Go: nil,
	cpu.AVX2: {
		leaf16: func(dst []int16, table []uint64) int {
			leaf16AVX2(&dst[0], &table[:len(dst)/64][0], len(dst)/128, byteSpectra, &signs16)
			return 128
		},
		leaf32: func(data []int32) int {
			leaf32AVX2(&data[0], len(data)/64, &signs32)
			return 64
		},
		pass16: [4]func(*int16, int){1: pass16x2AVX2, pass16x4AVX2, pass16x8AVX2},
		pass32: [4]func(*int32, int){1: pass32x2AVX2, pass32x4AVX2, pass32x8AVX2},
		peak16: func(data []int16) int {
			var top [8]uint16
			peak16AVX2(&data[0], len(data)/64, &top)
			return int(slices.Max(top[:]))
		},
		widen: func(dst []int32, src []int16) { widenAVX2(&dst[0], &src[0], len(dst)/8) },
	},
	cpu.AVX512: {
		leaf16: func(dst []int16, table []uint64) int {
			leaf16AVX512(&dst[0], &table[:len(dst)/64][0], len(dst)/256, byteSpectra, &signs16)
			return 256
		},
		leaf32: func(data []int32) int {
			leaf32AVX512(&data[0], len(data)/128, &signs32)
			return 128
		},
		pass16: [4]func(*int16, int){1: pass16x2AVX512, pass16x4AVX512, pass16x8AVX512},
		pass32: [4]func(*int32, int){1: pass32x2AVX512, pass32x4AVX512, pass32x8AVX512},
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
