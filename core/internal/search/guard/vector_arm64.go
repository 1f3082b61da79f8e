package guard

import "polarsearch/core/internal/kernel/cpu"

// clearAt is clearAtGo with the best instructions that may be used.
func clearAt(blocks []slice, chosen, values vector) {
	if cpu.Active != cpu.NEON {
		clearAtGo(blocks, chosen, values)
		return
	}
	words := len(chosen)
	clearAtNEON(&blocks[0], len(blocks)/words, &chosen[0], &values[:words][0], words)
}
