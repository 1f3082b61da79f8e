package gf2

import (
	"unsafe"

	"polarsearch/core/internal/kernel/cpu"
)

// kernel is mulAdd on whole strips, with the best instructions that may be used.
func (m *multiplier) kernel(c, a, b *block, rows, depth span) {
	if cpu.Active != cpu.NEON {
		m.mulAddGo(c, a, b, rows, depth)
		return
	}
	tables := (*[2048]uint64)(unsafe.Pointer(m.space))
	for w := depth.from; w < depth.to; w++ {
		mulAddNEON(&c[rows.from][0], &a[rows.from][w], &b[64*w][0], rows.to-rows.from, tables)
	}
}
