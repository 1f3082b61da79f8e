package gf2

import (
	"unsafe"

	"polarsearch/core/internal/cpu"
)

// kernel is mulAdd on whole strips, with the best instructions that may be used.
func (m *multiplier) kernel(c, a, b *block, rows, depth span) {
	count := rows.to - rows.from
	switch {
	case cpu.GFNI():
		tiles := (*[4096]uint64)(unsafe.Pointer(m.space))
		// A tile spans eight rows of b, so each word of depth selects eight groups of tiles.
		groups := 8 * (depth.to - depth.from)
		packGFNI(tiles, &b[64*depth.from][0], groups)
		mulAddGFNI(&c[rows.from][0], &a[rows.from][0], tiles, count/strip, depth.from, depth.to, m.left)
	case cpu.Active != cpu.Go:
		tables := (*[2048]uint64)(unsafe.Pointer(m.space))
		for w := depth.from; w < depth.to; w++ {
			mulAddAVX2(&c[rows.from][0], &a[rows.from][w], &b[64*w][0], count, tables)
		}
	default:
		m.mulAddGo(c, a, b, rows, depth)
	}
}
