package guard

import "polarsearch/core/internal/kernel/cpu"

// clearAt is clearAtGo with the best instructions that may be used.
func clearAt(blocks []slice, chosen, values vector) {
	words := len(chosen)
	switch cpu.Active {
	case cpu.Go:
		clearAtGo(blocks, chosen, values)
	case cpu.AVX2:
		clearAtAVX2(&blocks[0], len(blocks)/words, &chosen[0], &values[:words][0], words)
	default:
		clearAtAVX512(&blocks[0], len(blocks)/words, &chosen[0], &values[:words][0], words)
	}
}
