package sdk

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

// An offer is a member that the round means to send to the host.
type offer struct {
	candidate    family.Candidate
	nonlinearity int
}

// A round sends its best offers, but only a few of any one nonlinearity, so that
// the host has something to fall back on if the best fail a requirement.
const (
	offersPerLevel = 3
	offersPerRound = 12
)

// Where many fail, it sends more of the best nonlinearity, half as many of the next, and so on down to
// offersPerLevel. It also goes down more levels, since a walk that has drifted into members that fail
// passed the best good ones on its way up. At odd n, 24 that all lack optimal immunity are one case in 3000.
const (
	offersOfBest = 24
	manyLevels   = 24
)

// hasRoom reports whether an offer is sent that comes after so many others
// in all, so many higher levels of nonlinearity, and so many others of its own level.
func (r *Round) hasRoom(before, higherLevels, equals int) bool {
	if r.Task == nil || !r.manyFail {
		return before < offersPerRound && equals < offersPerLevel
	}
	return higherLevels < manyLevels && equals < max(offersOfBest>>higherLevels, offersPerLevel)
}

// standing returns the arguments of hasRoom for an offer that would come after all those that are no worse.
func standing(offers []offer, nonlinearity int) (before, higherLevels, equals int) {
	for i, o := range offers {
		switch {
		case o.nonlinearity < nonlinearity:
			return i, higherLevels, equals
		case o.nonlinearity == nonlinearity:
			equals++
		case i == 0 || o.nonlinearity != offers[i-1].nonlinearity:
			higherLevels++
		}
	}
	return len(offers), higherLevels, equals
}

// Wants reports whether an offer of this nonlinearity could be sent to the host.
func (r *Round) Wants(nonlinearity int) bool {
	return nonlinearity > max(r.Best, r.floorHere) && r.hasRoom(standing(r.offers, nonlinearity))
}

// affine is the flaw of a member that may meet all the requirements, but can never beat a best of 0.
const affine = "affine"

// Offer proposes the walker's position to the host. It is cheap enough to call after every move.
// In a search for resiliency it also proposes a resilient member that is one swap away.
func (r *Round) Offer() {
	e := r.Evaluator()
	if flaw := e.Flaw(); flaw != "" {
		r.Withhold(flaw)
		r.offerLanding(e)
		return
	}

	frame := r.walker.At.Frame
	r.floorHere = r.floorIn(frame)
	nonlinearity := e.Nonlinearity()
	if nonlinearity == 0 {
		r.Withhold(affine)
	}
	if nonlinearity > r.walker.Reached[frame] {
		r.walker.Reached[frame] = nonlinearity
	}
	if r.Wants(nonlinearity) {
		r.keep(family.Candidate{Frame: frame, Points: e.Choice()}, nonlinearity)
	}
}

// offerLanding proposes a resilient member that is one swap from the walker's position, if there is one.
func (r *Round) offerLanding(e *family.Evaluator) {
	frame := r.walker.At.Frame
	points, nonlinearity, ok := e.Landing(func(nonlinearity int) bool {
		return nonlinearity > r.walker.Reached[frame] || r.Wants(nonlinearity)
	})
	if !ok {
		return
	}

	r.walker.Reached[frame] = max(r.walker.Reached[frame], nonlinearity)
	if r.Wants(nonlinearity) {
		r.keep(family.Candidate{Frame: frame, Points: points}, nonlinearity)
	}
}

// OfferMember proposes any member. It returns false if the member fails the
// frame's cheap tests of the requirements; that is tested only if it is wanted.
// It panics if c is no member.
func (r *Round) OfferMember(c family.Candidate, nonlinearity int) bool {
	if nonlinearity == 0 {
		r.Withhold(affine)
	}
	r.floorHere = r.floorIn(c.Frame)
	if !r.Wants(nonlinearity) {
		return true
	}
	if _, err := r.list().Member(c); err != nil {
		panic("an offer is no member: " + err.Error())
	}
	if flaw := r.Frame(c.Frame).Flaw(c.Points, r.Require); flaw != "" {
		r.Withhold(flaw)
		return false
	}
	if r.walker != nil && r.walker.Ranking != nil {
		r.walker.Reached[c.Frame] = max(r.walker.Reached[c.Frame], nonlinearity)
	}
	c.Points = c.Points.Sorted()
	r.keep(c, nonlinearity)
	return true
}

// Withhold counts a member that is not offered, under a few words for what it fails, such as "not FAA-good".
// If the run finds nothing, its summary gives the counts. Offer and OfferMember count the members that they pass over.
func (r *Round) Withhold(flaw string) {
	// A walker that has a find has nothing to explain.
	if r.Best > 0 {
		return
	}
	if r.withheld == nil {
		r.withheld = map[string]int64{}
	}
	r.withheld[flaw]++
}

// addOffers puts the best offers in a reply, as many as fit in one message beside all that it holds already.
func (r *Round) addOffers(reply *protocol.RoundReply) {
	room := protocol.MaxMessage - proto.Size(reply)
	for _, o := range r.offers {
		// A message takes as many bytes as its parts do in messages of their own.
		part := &protocol.RoundReply{Candidates: []*protocol.Candidate{protocol.NewCandidate(o.candidate)}}
		room -= proto.Size(part)
		if room < 0 {
			return
		}
		reply.Candidates = append(reply.Candidates, part.GetCandidates()...)
	}
}

// keep puts a sorted candidate among the offers, unless it is there already.
// The offers stay in falling order of nonlinearity, and among equals the earlier one comes first.
func (r *Round) keep(c family.Candidate, nonlinearity int) {
	place := 0
	for _, o := range r.offers {
		if o.nonlinearity < nonlinearity {
			break
		}
		if o.candidate.Frame == c.Frame && o.candidate.Points.Equal(c.Points) {
			return
		}
		place++
	}

	r.offers = slices.Insert(r.offers, place, offer{candidate: c, nonlinearity: nonlinearity})

	// The new offer may have taken the room of some that come after it.
	kept := r.offers[:place+1]
	for _, o := range r.offers[place+1:] {
		if r.hasRoom(standing(kept, o.nonlinearity)) {
			kept = append(kept, o)
		}
	}
	r.offers = kept
}
