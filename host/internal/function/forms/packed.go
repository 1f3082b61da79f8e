package forms

import (
	"fmt"
	"slices"

	"polarsearch/host/internal/function/forms/cells"
)

// longestPacked is the number of digits in a permutation of 8 bits.
const longestPacked = 2 << 8

// parsePacked reads an S-box that is one run of hex digits, in which each value has the same number of them.
func parsePacked(in *input) (*parsed, error) {
	const widest = maxOutputs / digitBits
	run, err := readNumber(in, widest<<maxSBoxN, func(c *cells.Cell) error {
		if c.Spelled {
			return errUnlike
		}
		return nil
	})
	if err != nil {
		return nil, errUnlike
	}

	width := packedWidth(run.Digits)
	if in.N != 0 {
		width = len(run.Digits) >> in.N
	}
	if fits := width > 0 && width <= widest && (in.N == 0 || width<<in.N == len(run.Digits)); !fits {
		return nil, run.Errorf("one run of %d digits does not show where each value of the S-box ends; "+
			"set them apart, or if they are hex give the number of input bits with --n", len(run.Digits))
	}

	var values []uint64
	for group := range slices.Chunk(run.Digits, width) {
		values = append(values, valueOf(group))
	}
	return in.parsedSBox(values, 0, fmt.Sprintf("in hex, with %d of the digits for each value", width))
}

// valueOf returns that of up to 16 hex digits.
func valueOf(digits []byte) (value uint64) {
	for _, digit := range digits {
		value = value<<digitBits | cells.DigitValue(digit)
	}
	return value
}

// packedWidth returns how many hex digits each value has, if the digits list a permutation of eight or more.
// Otherwise it returns zero.
func packedWidth(digits []byte) int {
	const fewest, widest = 8, 2
	for width := 1; width <= widest; width++ {
		count := len(digits) / width
		if count < fewest || count > 1<<(digitBits*width) || !isPowerOfTwo(len(digits)) {
			continue
		}

		// This runs for each line of a long file, so it stops at the first value that is out of place.
		var seen [1 << (digitBits * widest)]bool
		distinct := 0
		for group := range slices.Chunk(digits, width) {
			value := valueOf(group)
			if value >= uint64(count) || seen[value] {
				break
			}
			seen[value] = true
			distinct++
		}
		if distinct == count {
			return width
		}
	}
	return 0
}
