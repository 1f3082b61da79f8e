package fold

import "polarsearch/core/internal/kernel/cpu"

// Entry k of joins is the kernel for k stages.
var joins = []func(dst, src *int32, runBytes, groups int){1: join2NEON, 2: join4NEON, 3: join8NEON}

// mostStages returns the most that join takes.
func mostStages() int {
	if cpu.Active != cpu.NEON {
		return mostStagesGo
	}
	return len(joins) - 1
}

func join(dst, src []int32, run, stages int) {
	if cpu.Active != cpu.NEON {
		joinGo(dst, src, run, stages)
		return
	}
	const cellBytes = 4
	joins[stages](&dst[0], &src[:len(dst)][0], run*cellBytes, len(dst)/(run<<stages))
}

func transpose(dst []int32, dstRows []uint32, src []int32, srcRows []uint32) {
	if cpu.Active != cpu.NEON {
		transposeGo(dst, dstRows, src, srcRows)
		return
	}
	transposeNEON(&dst[0], &dstRows[:len(srcRows)][0], &src[0], &srcRows[0], len(srcRows)/width)
}

func markBelow(marks []uint64, cells []int32, flip, limit int32) {
	if cpu.Active != cpu.NEON {
		markBelowGo(marks, cells, flip, limit)
		return
	}
	markBelowNEON(&marks[0], len(marks), &cells[:64*len(marks)][0], int(flip), int(limit))
}
