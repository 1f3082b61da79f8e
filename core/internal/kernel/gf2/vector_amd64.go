package gf2

import (
	"unsafe"

	"polarsearch/core/internal/kernel/cpu"
)

// kernel is mulAdd on whole strips, with the best instructions that may be used.
func (m *multiplier) kernel(c, a, b *block, rows, depth span) {
	count := rows.to - rows.from
	space := (*[4096]uint64)(unsafe.Pointer(m.space))
	switch {
	case cpu.GFNI():
		// A tile spans eight rows of b, so each word of depth selects eight groups of tiles.
		groups := 8 * (depth.to - depth.from)
		packGFNI(space, &b[64*depth.from][0], groups)
		mulAddGFNI(&c[rows.from][0], &a[rows.from][0], space, count/strip, depth.from, depth.to, m.left)
	case cpu.Active != cpu.Go:
		// Tables for five bits take longer to make than those for four, which many rows pay back.
		const manyRows = 128
		mulAddWord := mulAdd4AVX2
		if count > manyRows {
			mulAddWord = mulAdd5AVX2
		}
		for w := depth.from; w < depth.to; w++ {
			mulAddWord(&c[rows.from][0], &a[rows.from][w], &b[64*w][0], count, space)
		}
	default:
		m.mulAddGo(c, a, b, rows, depth)
	}
}
