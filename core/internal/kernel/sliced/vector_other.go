//go:build !amd64 && !arm64

package sliced

func add(dst, src []uint64) { addGo(dst, src) }

func keep(words, marks []uint64) { keepGo(words, marks) }

func transformRuns(words []uint64) { transformRunsGo(words) }

func butterflies(words []uint64, levels, stride, count int) {
	butterfliesGo(words, levels, stride, count)
}

func transpose(t *Tile) { transposeGo(t) }
