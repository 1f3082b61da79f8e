package invariant

import (
	"slices"

	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// wantsExact reports whether the group must keep the result itself.
func wantsExact(s frame.Space) bool { return s.Flag("exact", s.Structure("group") != nil) }

// framesOfGiven names the frames of the group that the key group gives.
func framesOfGiven(s frame.Space) ([]frame.Spec, error) {
	for _, key := range groupKeys {
		if values := s.Values(key); values.Free || values.List != nil {
			return nil, errTwoGroups
		}
	}
	group, err := readGroup(s.N, s.Structure("group"))
	if err != nil {
		return nil, err
	}

	spec := frame.Spec{N: s.N, Map: s.Only("group")}
	lacksDegree := sumsToZero(group)
	if wantsExact(s) {
		return exactFrames(s, spec, lacksDegree)
	}

	if err := checkStray(s, lacksDegree); err != nil {
		return nil, err
	}
	return frame.Vary([]frame.Spec{spec}, "stray", strays(s, lacksDegree)), nil
}

// exactFrames names the one frame of a group whose members are to be exact.
func exactFrames(s frame.Space, spec frame.Spec, lacksDegree bool) ([]frame.Spec, error) {
	if slices.Contains(s.Values("stray").List, 1) {
		return nil, errExactStray
	}
	if lacksDegree && s.TopDegree {
		const cause = "each orbit of the group sums to 0, so no function that it keeps has degree n − 1 and is balanced; " +
			"set exact = false, or require.degree = false"
		return nil, setting.Errorf("exact", cause)
	}
	spec.Map = spec.Plus("exact", true)
	return []frame.Spec{spec}, nil
}

// sumsToZero reports whether each orbit of a group sums to 0. That is so if the group moves every other input.
func sumsToZero(group *symmetry.Group) bool {
	for orbit := range group.Orbits() {
		var sum uint32
		for _, x := range orbit {
			sum ^= x
		}
		if sum != 0 {
			return false
		}
	}
	return true
}
