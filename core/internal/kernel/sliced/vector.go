//go:build amd64 || arm64

package sliced

import "polarsearch/core/internal/kernel/cpu"

// vectors reports whether the kernels may be used. Each processor has one set of them.
func vectors() bool { return cpu.Active != cpu.Go }

// stepSize is the number of words of a row that a kernel takes at a time.
const stepSize = 8

func add(dst, src []uint64) {
	done := 0
	if steps := len(src) / stepSize; steps > 0 && vectors() {
		addKernel(&dst[0], &src[0], steps)
		done = steps * stepSize
	}
	addGo(dst[done:], src[done:])
}

func keep(words, marks []uint64) {
	if !vectors() {
		keepGo(words, marks)
		return
	}
	keepKernel(&words[:64*len(marks)][0], &marks[0], len(marks))
}

func transformRuns(words []uint64) {
	if !vectors() {
		transformRunsGo(words)
		return
	}
	transformRunsKernel(&words[0], len(words)/runSize)
}

func butterflies(words []uint64, levels, stride, count int) {
	if !vectors() {
		butterfliesGo(words, levels, stride, count)
		return
	}

	// The kernels check no bounds, so this does.
	lastRow := 1<<levels - 1
	words = words[:lastRow*stride+count]

	switch levels {
	case 1:
		addKernel(&words[stride], &words[0], count/stepSize)
	case 2:
		butterflies4Kernel(&words[0], stride, count/stepSize)
	case 3:
		butterflies8Kernel(&words[0], stride, count/stepSize)
	}
}

func transpose(t *Tile) {
	if !vectors() {
		transposeGo(t)
		return
	}
	transposeKernel(&t[0])
}
