package lanes

import (
	"math"
	"math/bits"
)

// These are the plain Go forms. Several take four lanes as one word,
// which the compiler then loads or stores with one instruction.

const (
	// eachLane has a 1 in each lane of 16 bits, and laneSigns has the top bit of each.
	eachLane  = 0x0001000100010001
	laneSigns = eachLane << 15
)

// A block is four words of 16-bit lanes. Four sums leave amd64 enough registers for a loop.
type block [blockLanes]int16

const blockLanes = 16

func blockAt(data []int16, start int) *block { return (*block)(data[start : start+blockLanes]) }

// word returns the four lanes from i on.
func (v *block) word(i int) uint64 {
	return uint64(uint16(v[i])) | uint64(uint16(v[i+1]))<<16 | uint64(uint16(v[i+2]))<<32 | uint64(uint16(v[i+3]))<<48
}

// setWord sets the four lanes from i on.
func (v *block) setWord(i int, word uint64) {
	v[i], v[i+1], v[i+2], v[i+3] = int16(word), int16(word>>16), int16(word>>32), int16(word>>48)
}

func peakGo(w []int32) int32 {
	var peak int32
	for {
		w = skipWithin(w, peak)
		if len(w) == 0 {
			return peak
		}
		peak = max(peak, w[0], -w[0])
		w = w[1:]
	}
}

// skipWithin drops values from the start whose magnitude is at most limit. It may leave up to seven too many.
// A new peak is rare, so a branch is cheaper than a maximum.
func skipWithin(w []int32, limit int32) []int32 {
	width := 2 * uint32(limit)
	beyond := func(v int32) bool { return uint32(v+limit) > width }

	i := 0
	for ; i < len(w)-7; i += 8 {
		v := (*[8]int32)(w[i : i+8])
		if beyond(v[0]) || beyond(v[1]) || beyond(v[2]) || beyond(v[3]) {
			break
		}
		if beyond(v[4]) || beyond(v[5]) || beyond(v[6]) || beyond(v[7]) {
			break
		}
	}
	return w[i:]
}

// signed returns amount·(−1)^(a·x).
func signed(amount int32, a int, x uint32) int32 {
	dot := int32(bits.OnesCount32(uint32(a)&x) & 1)
	return amount - 2*amount*dot
}

func addCharacterGo(w []int32, x uint32, amount int32) {
	const run = 32
	if len(w) < run {
		for a := range w {
			w[a] += signed(amount, a, x)
		}
		return
	}

	// The low bits of x give the signs within a run. The high bits
	// decide whether a run takes those or their negation.
	var patterns [2][run]int32
	for a := range run {
		patterns[0][a] = signed(amount, a, x)
		patterns[1][a] = -patterns[0][a]
	}

	for start := 0; start < len(w); start += run {
		v := (*[run]int32)(w[start : start+run])
		pattern := &patterns[bits.OnesCount32(uint32(start)&x)&1]
		addEight((*[8]int32)(v[0:]), (*[8]int32)(pattern[0:]))
		addEight((*[8]int32)(v[8:]), (*[8]int32)(pattern[8:]))
		addEight((*[8]int32)(v[16:]), (*[8]int32)(pattern[16:]))
		addEight((*[8]int32)(v[24:]), (*[8]int32)(pattern[24:]))
	}
}

// addEight is written out, because the compiler unrolls no loop.
func addEight(v, amounts *[8]int32) {
	v[0] += amounts[0]
	v[1] += amounts[1]
	v[2] += amounts[2]
	v[3] += amounts[3]
	v[4] += amounts[4]
	v[5] += amounts[5]
	v[6] += amounts[6]
	v[7] += amounts[7]
}

func weighGo(even, odd, w []int32, peak, slope int32) {
	even = even[:len(w)]
	odd = odd[:len(w)]

	// Below floor, every weight is zero.
	floor := max(peak-reach(slope), 0)
	weights := make([]int32, peak-floor+1)
	for i := range weights {
		weights[i] = Weight(peak-floor-int32(i), slope)
	}

	// A spectrum takes far fewer values than it has entries, as a rule. Then each value gets its own weights.
	if values := 2*int(peak) + 1; values <= len(w)/4 {
		byValue := make([]signedWeight, values)
		for size := floor; size <= peak; size++ {
			weight := weights[size-floor]
			byValue[peak-size] = signedWeight{even: weight, odd: -weight}
			byValue[peak+size] = signedWeight{even: weight, odd: weight}
		}
		lookUp(even, odd, w, byValue)
		return
	}

	for a, v := range w {
		sign := v>>31 | 1
		weight := weights[max(v*sign-floor, 0)]
		even[a] = weight
		odd[a] = weight * sign
	}
}

// A signedWeight is what Weigh gives for one value.
type signedWeight struct{ even, odd int32 }

// lookUp weighs w by a table whose middle entry is that of zero.
func lookUp(even, odd, w []int32, byValue []signedWeight) {
	even = even[:len(w)]
	odd = odd[:len(w)]
	middle := len(byValue) / 2
	for a, v := range w {
		weight := byValue[middle+int(v)]
		even[a] = weight.even
		odd[a] = weight.odd
	}
}

func addRowsGo(sum, masks []int16, rows []Row) {
	for len(rows) > 0 {
		count := rowsWithoutCarry(rows)
		for i := 0; i < len(sum); i += blockLanes {
			addToBlock(blockAt(sum, i), masks[i:], rows[:count])
		}
		rows = rows[count:]
	}
}

// rowsWithoutCarry returns how many of the first rows have weights that add up within 16 bits, taken as unsigned.
func rowsWithoutCarry(rows []Row) int {
	total := 0
	for i, r := range rows {
		total += int(uint16(r.Weight))
		if total > math.MaxUint16 {
			return i
		}
	}
	return len(rows)
}

// addToBlock is AddRows on one block, for rows that cannot carry from lane to lane. Its sums stay in registers.
func addToBlock(sum *block, masks []int16, rows []Row) {
	var a, b, c, d uint64
	for _, r := range rows {
		window := blockAt(masks, int(r.Start))
		weight := uint64(uint16(r.Weight)) * eachLane
		a += window.word(0) & weight
		b += window.word(4) & weight
		c += window.word(8) & weight
		d += window.word(12) & weight
	}

	sum.setWord(0, addLanes(sum.word(0), a))
	sum.setWord(4, addLanes(sum.word(4), b))
	sum.setWord(8, addLanes(sum.word(8), c))
	sum.setWord(12, addLanes(sum.word(12), d))
}

// addLanes returns a + b in each lane of 16 bits. The top bits are added apart, which drops their carries.
func addLanes(a, b uint64) uint64 {
	lowBits := a&^laneSigns + b&^laneSigns
	return lowBits ^ (a^b)&laneSigns
}

func leastGo(data []int16) int16 {
	least := uint64(math.MaxInt16 * eachLane)
	for i := 0; i < len(data); i += blockLanes {
		v := blockAt(data, i)
		first := lesser(v.word(0), v.word(4))
		second := lesser(v.word(8), v.word(12))
		least = lesser(least, lesser(first, second))
	}

	least = lesser(least, least>>32)
	return min(int16(least), int16(least>>16))
}

// lesser returns the lesser of a and b in each lane of 16 bits. None is negative.
func lesser(a, b uint64) uint64 {
	// A lane keeps its top bit if a ≥ b, and then its other bits are a − b.
	difference := (a | laneSigns) - b
	kept := difference & laneSigns
	return a - difference&(kept-kept>>15)
}

func nonNegativeGo(marks []uint32, data []int16) {
	for i := range len(data) / RowLanes {
		low := blockAt(data, i*RowLanes).signs()
		high := blockAt(data, i*RowLanes+blockLanes).signs()
		marks[i] = ^(low | high<<blockLanes)
	}
}

// signs returns the top bit of each v[i] in bit i.
func (v *block) signs() uint32 {
	// The sign of v[4k + j] goes to bit 4k of lane j.
	signs := v.word(0) & laneSigns >> 15
	signs |= v.word(4) & laneSigns >> 11
	signs |= v.word(8) & laneSigns >> 7
	signs |= v.word(12) & laneSigns >> 3

	// The product has lane j, shifted by j, in its top lane. No two of its terms share a bit.
	const gather = 1<<48 | 1<<33 | 1<<18 | 1<<3
	return uint32(signs * gather >> 48)
}

func squaredExcessGo(sums []int32, rows, data []int16, limit int16) {
	for r := range sums {
		row := rows[r*len(data):][:len(data)]
		var sum int32
		for i, v := range data {
			moved := int32(v + row[i])
			excess := max(max(moved, -moved)-int32(limit), 0)
			sum += excess * excess
		}
		sums[r] = sum
	}
}
