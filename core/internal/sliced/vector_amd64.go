package sliced

import "polarsearch/core/internal/cpu"

// The kernels wait for memory rather than for arithmetic, so those for AVX2 serve AVX-512 as well.
func vectors() bool { return cpu.Active >= cpu.AVX2 }

// stepSize is the number of words of a row that a kernel takes at a time.
const stepSize = 8

func add(dst, src []uint64) {
	done := 0
	if steps := len(src) / stepSize; steps > 0 && vectors() {
		addAVX2(&dst[0], &src[0], steps)
		done = steps * stepSize
	}
	addGo(dst[done:], src[done:])
}

func keep(words, marks []uint64) {
	if !vectors() {
		keepGo(words, marks)
		return
	}
	keepAVX2(&words[:64*len(marks)][0], &marks[0], len(marks))
}

func transformRuns(words []uint64) {
	if !vectors() {
		transformRunsGo(words)
		return
	}
	transformRunsAVX2(&words[0], len(words)/runSize)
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
		addAVX2(&words[stride], &words[0], count/stepSize)
	case 2:
		butterflies4AVX2(&words[0], stride, count/stepSize)
	case 3:
		butterflies8AVX2(&words[0], stride, count/stepSize)
	}
}

func transpose(t *Tile) {
	if !vectors() {
		transposeGo(t)
		return
	}
	transposeAVX2(&t[0])
}
