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
// It panics if a point is negative.
func PackPoints(points []int) []byte {
	if len(points) == 0 {
		return nil
	}
	if slices.Min(points) < 0 {
		panic("family: a bitset cannot hold a negative point")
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
	groups := make([]any, len(c))
	for g, points := range c.Sorted() {
		if worthPacking(points) {
			groups[g] = PackPoints(points)
		} else {
			groups[g] = points
		}
	}
	return json.Marshal(groups)
}

// worthPacking reports whether sorted points are too many for a person to read, and shorter as a bitset.
func worthPacking(points []int) bool {
	const (
		longList     = 4096
		bitsPerPoint = 32
	)
	if len(points) <= longList || points[0] < 0 {
		return false
	}
	return points[len(points)-1] < bitsPerPoint*len(points)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (c *Choice) UnmarshalJSON(data []byte) error {
	var groups []json.RawMessage
	if err := json.Unmarshal(data, &groups); err != nil {
		return err
	}

	*c = make(Choice, len(groups))
	for g, group := range groups {
		points, err := unmarshalPoints(group)
		if err != nil {
			return err
		}
		(*c)[g] = points
	}
	return nil
}

func unmarshalPoints(data []byte) ([]int, error) {
	if isBitset := bytes.HasPrefix(data, []byte(`"`)); isBitset {
		var set []byte
		err := json.Unmarshal(data, &set)
		return UnpackPoints(set), err
	}

	var points []int
	err := json.Unmarshal(data, &points)
	return points, err
}
