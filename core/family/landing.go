package family

import "polarsearch/core/internal/search/position"

// Landing looks for a 1-resilient member that is one swap away, and that has the other requirements which
// the evaluator follows. It returns one of the highest nonlinearity, among those that wanted accepts.
// The evaluator stays where it is.
//
// A search for resiliency is seldom at an admissible member, and often beside one. The SDK's Offer calls
// Landing, so a strategy need not. ok is always false unless resiliency is required.
func (e *Evaluator) Landing(wanted func(nonlinearity int) bool) (c Choice, nonlinearity int, ok bool) {
	if e.steering == nil || e.missing > 0 {
		return nil, 0, false
	}
	return e.steering.Land(wanted, e.passesAfter)
}

// passesAfter reports whether the member after a swap would pass all the cheap tests.
func (e *Evaluator) passesAfter(g *position.Group, out, in int) bool {
	for _, test := range e.tests {
		test.Remove(g.InputsOf(out))
		shortfall := test.ShortfallWith(g.InputsOf(in))
		test.Add(g.InputsOf(out))
		if shortfall > 0 {
			return false
		}
	}
	return true
}
