//go:build !amd64 && !arm64

package gf2

// kernel is mulAdd on whole strips.
func (m *multiplier) kernel(c, a, b *block, rows, depth span) { m.mulAddGo(c, a, b, rows, depth) }
