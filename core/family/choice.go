package family

import (
	"bytes"
	"encoding/json"
	"math/bits"
	"slices"
)

// A Choice lists, for each group of a frame, the points that are flipped.
type Choice [][]int

// Sorted returns a copy with the points of each group in rising order.
func (c Choice) Sorted() Choice {
	sorted := make(Choice, len(c))
	for g := range c {
		sorted[g] = append([]int{}, c[g]...)
		slices.Sort(sorted[g])
	}
	return sorted
}

// Equal reports whether two sorted choices are the same.
func (c Choice) Equal(other Choice) bool { return slices.EqualFunc(c, other, slices.Equal) }

// PackPoints returns the bitset of the points: p is bit p%8 of byte p/8.
// The points must not be negative.
func PackPoints(points []int) []byte {
	if len(points) == 0 {
		return nil
	}
	set := make([]byte, slices.Max(points)/8+1)
	for _, p := range points {
		set[p/8] |= 1 << (p % 8)
	}
	return set
}

// UnpackPoints returns the points of a bitset, in rising order.
func UnpackPoints(set []byte) []int {
	points := []int{}
	for i, b := range set {
		for ; b != 0; b &= b - 1 {
			points = append(points, 8*i+bits.TrailingZeros8(b))
		}
	}
	return points
}

// MarshalJSON writes each group as a rising list or, if it is long and dense,
// as its bitset in base64.
func (c Choice) MarshalJSON() ([]byte, error) {
	const longList = 4096
	groups := make([]any, len(c))
	for g, points := range c.Sorted() {
		groups[g] = points
		if len(points) > longList && points[len(points)-1] < 32*len(points) {
			groups[g] = PackPoints(points)
		}
	}
	return json.Marshal(groups)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (c *Choice) UnmarshalJSON(data []byte) error {
	var groups []json.RawMessage
	if err := json.Unmarshal(data, &groups); err != nil {
		return err
	}
	*c = make(Choice, len(groups))
	for g, group := range groups {
		var err error
		if bytes.HasPrefix(group, []byte(`"`)) {
			var set []byte
			err = json.Unmarshal(group, &set)
			(*c)[g] = UnpackPoints(set)
		} else {
			err = json.Unmarshal(group, &(*c)[g])
		}
		if err != nil {
			return err
		}
	}
	return nil
}
