package sliced

// The kernels wait for memory rather than for arithmetic, so those for AVX2 serve AVX-512 as well.

func addKernel(dst, src *uint64, steps int) { addAVX2(dst, src, steps) }

func keepKernel(words, marks *uint64, count int) { keepAVX2(words, marks, count) }

func transformRunsKernel(words *uint64, runs int) { transformRunsAVX2(words, runs) }

func butterflies4Kernel(words *uint64, stride, steps int) { butterflies4AVX2(words, stride, steps) }

func butterflies8Kernel(words *uint64, stride, steps int) { butterflies8AVX2(words, stride, steps) }

func transposeKernel(tile *uint64) { transposeAVX2(tile) }
