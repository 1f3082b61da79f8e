package descent

import (
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/plugins/sdk"
)

// lastE is the largest e at which a member is tested for FAA before it is offered. Most of the highest members
// fail by then, and would take all the room among the offers. The larger e are dear, and left to the host.
const lastE = 3

// offer proposes a member unless a quick test shows that it fails, and reports whether it did.
func offer(r *sdk.Round, c family.Candidate, nonlinearity int) (bool, error) {
	frame := r.Frame(c.Frame)
	if flaw := frame.Flaw(c.Points, r.Require); flaw != "" {
		r.Withhold(flaw)
		return false, nil
	}

	if r.Require.FAA {
		f := frame.Func(c.Points)
		for e := 1; e <= lastE && 2*e < r.N; e++ {
			witness, err := immunity.Multiplier(r.Context(), f, e, r.N-2-e, immunity.Options{Workers: 1})
			if err != nil {
				return false, err
			}
			if witness != nil {
				r.Withhold("not FAA-good")
				return false, nil
			}
		}
	}
	return r.OfferMember(c, nonlinearity), nil
}
