package family

import (
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// The range of n, the number of variables, which is 4 to 24.
const (
	MinN = frame.MinN
	MaxN = frame.MaxN
)

// Variables returns n, the number of variables of the frame's functions.
func (s Spec) Variables() int { return variables(s.M, s.N) }

// Variables returns n, the number of variables of the space's functions.
func (s Space) Variables() int { return variables(s.M, s.N) }

func variables(m, n int) int {
	if n != 0 {
		return n
	}
	return 2 * m
}

// checkSize refuses a size that is out of range, and one that is not written in the one way that a Spec allows.
func (s Spec) checkSize() error {
	if s.N == 0 {
		return frame.CheckM(s.M)
	}
	if err := frame.CheckN(s.N); err != nil {
		return err
	}
	if s.N%2 == 0 {
		return setting.Errorf("n", "a frame gives n only if it is odd; for %d variables give m = %d alone", s.N, s.N/2)
	}
	return checkHalf(s.M, s.N)
}

// checkSize refuses a size that is out of range, and an M and an N that disagree.
func (s Space) checkSize() error {
	if s.N == 0 {
		return frame.CheckM(s.M)
	}
	if err := frame.CheckN(s.N); err != nil {
		return err
	}
	if s.M == 0 {
		return nil
	}
	return checkHalf(s.M, s.N)
}

func checkHalf(m, n int) error {
	if m != n/2 {
		return setting.Errorf("m", "%d does not go with n = %d, for which m is %d", m, n, n/2)
	}
	return nil
}

// family returns that of the frame, after making sure that it has functions of the frame's size.
func (s Spec) family() (*frame.Family, error) {
	if err := s.checkSize(); err != nil {
		return nil, public(err)
	}
	return find(s.Family, s.Variables())
}

// family returns that of the space, after making sure that it has functions of the space's size.
func (s Space) family() (*frame.Family, error) {
	if err := s.checkSize(); err != nil {
		return nil, public(err)
	}
	return find(s.Family, s.Variables())
}

// Check returns a *SpecError unless the space's family exists, and has functions of the space's size.
// Whether its settings are allowed shows in Frames.
func (s Space) Check() error {
	_, err := s.family()
	return err
}

// NamesAt lists the families that have functions of n variables. The first is a config's default.
func NamesAt(n int) []string {
	var names []string
	for _, f := range families {
		if frame.CheckN(n) == nil && f.Has(n) {
			names = append(names, f.Name)
		}
	}
	return names
}
