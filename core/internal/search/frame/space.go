package frame

import (
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// MaxFrames is the most frames that a Space may give. A family makes up at most FewFrames where a config leaves it free.
const (
	MaxFrames = 100_000
	FewFrames = 1024
)

// A Space is a config's settings of a family, and what the search asks for.
// No list is empty, and no number is negative unless its key allows that.
type Space struct {
	N int
	setting.Map
	// Tables holds the functions that the settings name.
	Tables map[string]*Table

	// Kinds are those of the obstructions that matter to the search, the cheapest
	// first. MaxMemory bounds the bytes that may go into working them out.
	Kinds     []guard.Kind
	MaxMemory int64

	// Resilient is set if the search is for 1-resilient members, which may need other defaults.
	Resilient bool
	// FAA is set if it is for FAA-good members.
	FAA bool
	// TopDegree is set if the search is for members of degree n − 1.
	TopDegree bool
}

// M returns ⌊n/2⌋.
func (s Space) M() int { return s.N / 2 }

// A Spec names one frame of a family, by one value for each key that shapes it.
type Spec struct {
	N int
	setting.Map
	// Tables holds the functions that the settings name, as far as they were given.
	Tables map[string]*Table
	// Shelf is for a frame whose name holds its base. It may be nil.
	Shelf *Shelf

	// Groups is no part of the name. A Family.Frames that had to build the frame
	// sets it, so that the frame need not be built again to be checked and described.
	Groups []Group
}

// M returns ⌊n/2⌋.
func (s Spec) M() int { return s.N / 2 }

// With returns a copy of s in which a key has the given number.
func (s Spec) With(key string, number int) Spec {
	return Spec{N: s.N, Map: s.Plus(key, number), Tables: s.Tables}
}

// Vary returns each spec with each of the values for a key. It stops once it is
// past MaxFrames, since that is enough for the space to be refused.
func Vary(specs []Spec, key string, values []int) []Spec {
	var varied []Spec
	for _, spec := range specs {
		for _, value := range values {
			if len(varied) > MaxFrames {
				return varied
			}
			varied = append(varied, spec.With(key, value))
		}
	}
	return varied
}

// Spaced returns integers that are evenly spaced from least to most: at least one, and at most count.
func Spaced(least, most, count int) []int {
	span := most - least + 1
	values := make([]int, min(span, max(count, 1)))
	for i := range values {
		values[i] = least + i*span/len(values)
	}
	return values
}
