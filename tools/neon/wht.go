package main

import "fmt"

// leafVectors is the number of vectors that a leaf transforms in registers.
const leafVectors = 16

func transformKernels(f *file) {
	leaf16(f)
	leaf32(f)
	for _, radix := range []int{2, 4, 8} {
		pass(f, saturating, radix)
		pass(f, wide, radix)
	}
	peak(f, "peak16", bits16)
	widen(f)
}

// leaf16 turns each 128 packed bits into their transform. A table gives the first three stages of each byte.
func leaf16(f *file) {
	k := f.function("leaf16", "(dst *int16, src *uint64, leaves int, table *[256][8]int16)")
	dst := k.arg("dst")
	src := k.arg("src")
	table := k.arg("table")
	words := []register{k.register(), k.register()}
	entry := k.register()

	k.repeat("leaf", k.arg("leaves"), func() {
		k.emit("LDP.P 16(%v), (%v, %v)", src, words[0], words[1])
		v := k.vectors(leafVectors)
		for i := range v {
			k.emit("UBFX $%d, %v, $8, %v", 8*(i%8), words[i/8], entry)
			k.emit("ADD %v<<4, %v, %v", entry, table, entry)
			k.emit("FMOVQ (%v), F%d", entry, v[i])
		}
		k.butterflies(narrow, v, 1)
		k.put(dst, v)
	})
	k.finish()
}

// leaf32 transforms each run of 64 lanes in place.
func leaf32(f *file) {
	k := f.function("leaf32", "(data *int32, leaves int)")
	data := k.arg("data")

	k.repeat("leaf", k.arg("leaves"), func() {
		v := k.load(data, 0, leafVectors)

		// A lane of two vectors has an index of three bits. To part the even lanes from the odd
		// ones rotates that index, so three rounds do a stage for each bit and restore the order.
		for range 3 {
			for i := 0; i < len(v); i += 2 {
				even, odd := k.part(v[i], v[i+1])
				v[i], v[i+1] = k.butterfly(wide, even, odd)
			}
		}

		k.butterflies(wide, v, 2)
		k.put(data, v)
	})
	k.finish()
}

// pass joins radix neighbouring transforms of stride bytes each into one.
func pass(f *file, a arithmetic, radix int) {
	name := fmt.Sprintf("pass%dx%d", a.shape.bits(), radix)
	k := f.function(name, fmt.Sprintf("(data *int%d, stride int)", a.shape.bits()))
	stride := k.arg("stride")
	parts := []register{k.arg("data")}
	for i := 1; i < radix; i++ {
		parts = append(parts, k.register())
		k.emit("ADD %v, %v, %v", stride, parts[i-1], parts[i])
	}

	count := k.register()
	k.emit("LSR $%d, %v, %v", log2PairBytes, stride, count)
	k.repeat("column", count, func() {
		// Each part gives two vectors, which take no stage between them.
		var v []vector
		for _, part := range parts {
			v = append(v, k.load(part, 0, 2)...)
		}
		k.butterflies(a, v, 2)
		for i, part := range parts {
			k.put(part, v[2*i:][:2])
		}
	})
	k.finish()
}

// widen doubles runs of 64 values into 32-bit lanes.
func widen(f *file) {
	k := f.function("widen", "(dst *int32, src *int16, runs int)")
	dst := k.arg("dst")
	src := k.arg("src")

	k.repeat("run", k.arg("runs"), func() {
		doubled := k.vectors(16)
		for i, v := range k.take(src, 8) {
			k.widenDoubled(doubled[2*i], doubled[2*i+1], v)
		}
		k.put(dst, doubled)
	})
	k.finish()
}
