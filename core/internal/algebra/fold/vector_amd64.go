package fold

import "polarsearch/core/internal/kernel/cpu"

// Entry k of a level's joins is the kernel for k stages. A kernel keeps 2^k vectors in registers.
var joins = [...][]func(dst, src *int32, runBytes, groups int){
	cpu.AVX2:   {1: join2AVX2, 2: join4AVX2, 3: join8AVX2},
	cpu.AVX512: {1: join2AVX512, 2: join4AVX512, 3: join8AVX512, 4: join16AVX512},
}

// mostStages returns the most that join takes.
func mostStages() int {
	if cpu.Active == cpu.Go {
		return mostStagesGo
	}
	return len(joins[cpu.Active]) - 1
}

func join(dst, src []int32, run, stages int) {
	if cpu.Active == cpu.Go {
		joinGo(dst, src, run, stages)
		return
	}
	const cellBytes = 4
	joins[cpu.Active][stages](&dst[0], &src[:len(dst)][0], run*cellBytes, len(dst)/(run<<stages))
}

func transpose(dst []int32, dstRows []uint32, src []int32, srcRows []uint32) {
	if cpu.Active == cpu.Go {
		transposeGo(dst, dstRows, src, srcRows)
		return
	}

	squares := len(srcRows) / width
	if cpu.Active == cpu.AVX2 {
		transposeAVX2(&dst[0], &dstRows[:len(srcRows)][0], &src[0], &srcRows[0], squares)
	} else {
		transposeAVX512(&dst[0], &dstRows[:len(srcRows)][0], &src[0], &srcRows[0], squares)
	}
}

func markBelow(marks []uint64, cells []int32, flip, limit int32) {
	first := &cells[:64*len(marks)][0]
	switch cpu.Active {
	case cpu.Go:
		markBelowGo(marks, cells, flip, limit)
	case cpu.AVX2:
		markBelowAVX2(&marks[0], len(marks), first, flip, limit)
	default:
		markBelowAVX512(&marks[0], len(marks), first, flip, limit)
	}
}
