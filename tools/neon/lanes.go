package main

func laneKernels(f *file) {
	peak(f, "peak", bits32)
	addCharacter(f)
	weigh(f)
	addRows(f)
	least(f)
	nonNegative(f)
	squaredExcess(f)
}

// addCharacter adds one of two patterns to each run of 64 lanes, by the parity of run & high.
func addCharacter(f *file) {
	k := f.function("addCharacter", "(data *int32, runs int, high int, patterns *[2][64]int32)")
	data := k.arg("data")
	high := k.arg("high")
	patterns := k.arg("patterns")
	run := k.register()
	parity := k.register()
	pattern := k.register()

	k.emit("MOVD ZR, %v", run)
	k.repeat("run", k.arg("runs"), func() {
		// General registers have no count of bits, so the 32 bits are folded onto the lowest.
		k.emit("AND %v, %v, %v", high, run, parity)
		for shift := 16; shift > 0; shift /= 2 {
			k.emit("EOR %v>>%d, %v", parity, shift, parity)
		}
		k.emit("AND $1, %v", parity)

		// A pattern takes 2^8 bytes.
		k.emit("ADD %v<<8, %v, %v", parity, patterns, pattern)
		sum := k.load(data, 0, 16)
		for i, v := range k.load(pattern, 0, 16) {
			k.binary(add, bits32, sum[i], sum[i], v)
		}
		k.put(data, sum)
		k.emit("ADD $1, %v", run)
	})
	k.finish()
}

// weigh is lanes.Weight on runs of 16 lanes. It stores the weights, and the weights with the signs of the lanes.
func weigh(f *file) {
	k := f.function("weigh", "(even *int32, odd *int32, data *int32, runs int, constants *[7]int32)")
	even := k.arg("even")
	odd := k.arg("odd")
	data := k.arg("data")
	constants := k.arg("constants")
	nextConstant := func() vector {
		v := k.vector()
		k.emit("VLD1R.P 4(%v), [%s]", constants, bits32.inGo(v))
		return v
	}
	peak := nextConstant()
	reach := nextConstant()
	slope := nextConstant()
	fractionMask := nextConstant()
	square := nextConstant()
	linear := nextConstant()
	full := nextConstant()

	const fractionBits = 12
	exponent := k.vector()
	fraction := k.vector()
	k.repeat("run", k.arg("runs"), func() {
		values := k.take(data, 4)
		weights := k.vectors(4)
		for i, weight := range weights {
			// The exponent is the distance below the peak, times the slope.
			k.unary(absolute, bits32, exponent, values[i])
			k.binary(subtract, bits32, exponent, peak, exponent)
			k.binary(unsignedMin, bits32, exponent, exponent, reach)
			k.binary(multiply, bits32, exponent, exponent, slope)

			// The weight is a parabola in the exponent's fraction, shifted right by its whole part.
			k.binary(and, bits8, fraction, exponent, fractionMask)
			k.binary(multiply, bits32, weight, fraction, square)
			k.shiftRight(bits32, weight, weight, fractionBits)
			k.binary(subtract, bits32, weight, linear, weight)
			k.binary(multiply, bits32, weight, weight, fraction)
			k.shiftRight(bits32, weight, weight, fractionBits)
			k.binary(subtract, bits32, weight, full, weight)
			k.shiftRight(bits32, exponent, exponent, fractionBits)
			k.unary(negate, bits32, exponent, exponent)
			k.binary(shiftByLanes, bits32, weight, weight, exponent)
		}

		// With s = 0 or −1 for the sign, (weight XOR s) − s is the weight or its negation.
		signed := k.vectors(4)
		for i, sign := range values {
			k.spreadSign(bits32, sign)
			k.binary(xor, bits8, signed[i], weights[i], sign)
			k.binary(subtract, bits32, signed[i], signed[i], sign)
		}
		k.put(even, weights)
		k.put(odd, signed)
	})
	k.finish()
}

// addRows adds to each run of 32 lanes the weights of the rows whose masks are set there.
func addRows(f *file) {
	k := f.function("addRows", "(sum *int16, runs int, masks *int16, rows *int32, count int)")
	sum := k.arg("sum")
	masks := k.arg("masks")
	rows := k.arg("rows")
	count := k.arg("count")
	row := k.register()
	left := k.register()
	window := k.register()
	weightBits := k.register()

	k.repeat("run", k.arg("runs"), func() {
		total := k.load(sum, 0, 4)
		k.emit("MOVD %v, %v", rows, row)
		k.emit("MOVD %v, %v", count, left)
		k.repeat("row", left, func() {
			// A row is two 32-bit words: where its masks start, and its weight in the low half.
			k.emit("LDPW.P 8(%v), (%v, %v)", row, window, weightBits)
			k.emit("ADD %v<<1, %v, %v", window, masks, window)
			weight := k.broadcast(bits16, weightBits)
			for i, v := range k.load(window, 0, 4) {
				k.binary(and, bits8, v, v, weight)
				k.binary(add, bits16, total[i], total[i], v)
			}
		})
		k.put(sum, total)
		k.emit("ADD $%d, %v", 4*vectorBytes, masks)
	})
	k.finish()
}

// least returns the least in runs of 32 lanes, which are not negative.
func least(f *file) {
	k := f.function("least", "(data *int16, runs int) int")
	data := k.arg("data")
	low := k.load(data, 0, 4)

	k.repeat("run", k.arg("runs"), func() {
		for i, v := range k.take(data, 4) {
			k.binary(unsignedMin, bits16, low[i], low[i], v)
		}
	})

	for _, v := range low[1:] {
		k.binary(unsignedMin, bits16, low[0], low[0], v)
	}
	k.across(minOfLanes, bits16, low[0])
	k.finishWith(bits16, low[0])
}

// nonNegative writes one bit a lane, for each run of 32.
func nonNegative(f *file) {
	k := f.function("nonNegative", "(marks *uint32, data *int16, runs int)")
	marks := k.arg("marks")
	data := k.arg("data")
	signs := k.register()
	ownBit := k.ownBits()

	k.repeat("run", k.arg("runs"), func() {
		// The odd bytes hold the signs. Each becomes its own bit if it is negative.
		v := k.take(data, 4)
		for i := 0; i < len(v); i += 2 {
			k.binary(oddLanes, bits8, v[i], v[i], v[i+1])
			k.spreadSign(bits8, v[i])
			k.binary(and, bits8, v[i], v[i], ownBit)
		}

		// Three sums of neighbours gather each eight bytes into one.
		k.binary(addNeighbours, bits8, v[0], v[0], v[2])
		k.binary(addNeighbours, bits8, v[0], v[0], v[0])
		k.binary(addNeighbours, bits8, v[0], v[0], v[0])
		k.emit("VMOV V%d.S[0], %v", v[0], signs)
		k.emit("MVNW %v, %v", signs, signs)
		k.emit("MOVW.P %v, 4(%v)", signs, marks)
	})
	k.finish()
}

// squaredExcess writes one sum for each row: that of the squares by which |row + data| exceeds the limit.
func squaredExcess(f *file) {
	k := f.function("squaredExcess", "(sums *int32, count int, rows, data *int16, runs int, limit int)")
	sums := k.arg("sums")
	rows := k.arg("rows")
	data := k.arg("data")
	runs := k.arg("runs")
	limit := k.broadcast(bits16, k.arg("limit"))
	next := k.register()
	left := k.register()
	sum := k.register()

	k.repeat("row", k.arg("count"), func() {
		totals := k.zeros(4)
		k.emit("MOVD %v, %v", data, next)
		k.emit("MOVD %v, %v", runs, left)
		k.repeat("run", left, func() {
			row := k.take(rows, 4)
			for i, v := range k.take(next, 4) {
				k.binary(add, bits16, v, v, row[i])
				k.unary(absolute, bits16, v, v)
				k.binary(flooredSubtract, bits16, v, v, limit)
				k.addSquares(totals[i], v)
			}
		})

		total := totals[0]
		for _, v := range totals[1:] {
			k.binary(add, bits32, total, total, v)
		}
		k.across(sumOfLanes, bits32, total)
		k.emit("VMOV V%d.S[0], %v", total, sum)
		k.emit("MOVW.P %v, 4(%v)", sum, sums)
	})
	k.finish()
}
