package eval

import "fmt"

// A Worst is the worst value that a criterion has among the components of an S-box, and the first
// component that has it. Both are nil if a component that was not checked might be worse.
type Worst struct {
	Value     any     `json:"value"`
	Component *uint64 `json:"component"`
}

// A summary gathers the worst of each criterion, one component at a time.
type summary struct {
	columns []column
	// profile is set if each d(e) counts too.
	profile bool

	whole *Result
	// unknown holds the keys of the criteria that some component lacks.
	unknown map[string]bool
}

func newSummary(q Request) *summary {
	whole := newResult()
	whole.Worst = map[string]Worst{}
	return &summary{columns: columnsFor(q), profile: q.wants(FAA), whole: whole, unknown: map[string]bool{}}
}

func (s *summary) add(r *Result) {
	s.whole.Source = r.Source
	s.whole.Label = r.Label
	s.whole.ReadAs = r.ReadAs
	s.whole.Warnings = r.Warnings
	s.whole.Components++

	for _, c := range s.columns {
		if c.worst != noWorst {
			s.weigh(c.key, c.value(r), c.worst, r.Component)
		}
	}
	if !s.profile {
		return
	}
	for e := 1; 2*e < r.N; e++ {
		var d any
		if e <= len(r.FAA) {
			d = valueOf(r.FAA[e-1].D)
		}
		s.weigh(profileKey(e), d, lowest, r.Component)
	}
}

func profileKey(e int) string { return fmt.Sprintf("d(%d)", e) }

// weigh takes in one component's value of one criterion.
func (s *summary) weigh(key string, value any, bad direction, component uint64) {
	if value == nil {
		s.unknown[key] = true
		return
	}
	soFar, seen := s.whole.Worst[key]
	if !seen || direction(magnitude(value).Cmp(magnitude(soFar.Value))) == bad {
		s.whole.Worst[key] = Worst{Value: value, Component: &component}
	}
}

func (s *summary) result() *Result {
	for key := range s.unknown {
		// Nothing is worse than a no.
		if s.whole.Worst[key].Value != false {
			s.whole.Worst[key] = Worst{}
		}
	}
	return s.whole
}
