package fold

import "math/bits"

// cachedRows is the most rows of a strip that are transformed breadth first. They take 16 KiB.
const cachedRows = 256

// transformStrip sets each column of dst to the transform of that of src, which may be the same strip.
func transformStrip(dst, src []int32) {
	rows := len(dst) / width
	part := min(rows, cachedRows)
	for start := 0; start < len(dst); start += part * width {
		joinUp(dst[start:][:part*width], src[start:][:part*width], 1)
	}
	joinUp(dst, dst, part)
}

// joinUp finishes the transform of a strip in which each run of done rows has been transformed by itself.
func joinUp(dst, src []int32, done int) {
	rows := len(dst) / width
	for done < rows {
		stages := min(mostStages(), bits.TrailingZeros(uint(rows/done)))
		join(dst, src, done*width, stages)
		src = dst
		done <<= stages
	}
}

// mostStagesGo is the most stages that joinGo takes.
const mostStagesGo = 2

// joinGo joins each 2^stages neighbouring transforms of run cells into one.
func joinGo(dst, src []int32, run, stages int) {
	for start := 0; start < len(dst); start += run << stages {
		if stages == 1 {
			joinTwo(dst[start:], src[start:], run)
		} else {
			joinFour(dst[start:], src[start:], run)
		}
	}
}

func joinTwo(dst, src []int32, run int) {
	for i := range run {
		a, b := src[i], src[run+i]
		dst[i], dst[run+i] = a+b, a-b
	}
}

func joinFour(dst, src []int32, run int) {
	// Working in place leaves few enough slices for the registers.
	if &dst[0] != &src[0] {
		copy(dst, src[:4*run])
	}

	a := dst[:run]
	b := dst[run:][:run]
	c := dst[2*run:][:run]
	d := dst[3*run:][:run]
	for i := range a {
		lowSum, lowDifference := a[i]+b[i], a[i]-b[i]
		highSum, highDifference := c[i]+d[i], c[i]-d[i]
		a[i], c[i] = lowSum+highSum, lowSum-highSum
		b[i], d[i] = lowDifference+highDifference, lowDifference-highDifference
	}
}

// transposeGo copies squares from one strip to another, and transposes them.
// Each width entries of dstRows and srcRows are the offsets of one square's rows.
func transposeGo(dst []int32, dstRows []uint32, src []int32, srcRows []uint32) {
	for start := 0; start < len(srcRows); start += width {
		to := (*[width]uint32)(dstRows[start:])
		from := (*[width]uint32)(srcRows[start:])

		// Four rows at a time share the look-up of each row that they are written to.
		for i := 0; i < width; i += 4 {
			a := (*[width]int32)(src[from[i]:])
			b := (*[width]int32)(src[from[i+1]:])
			c := (*[width]int32)(src[from[i+2]:])
			d := (*[width]int32)(src[from[i+3]:])
			for j, offset := range to {
				cells := (*[4]int32)(dst[int(offset)+i:])
				cells[0], cells[1], cells[2], cells[3] = a[j], b[j], c[j], d[j]
			}
		}
	}
}
