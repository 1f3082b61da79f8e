package sliced

func addKernel(dst, src *uint64, steps int) { addNEON(dst, src, steps) }

func keepKernel(words, marks *uint64, count int) { keepNEON(words, marks, count) }

func transformRunsKernel(words *uint64, runs int) { transformRunsNEON(words, runs) }

func butterflies4Kernel(words *uint64, stride, steps int) { butterflies4NEON(words, stride, steps) }

func butterflies8Kernel(words *uint64, stride, steps int) { butterflies8NEON(words, stride, steps) }

func transposeKernel(tile *uint64) { transposeNEON(tile) }
