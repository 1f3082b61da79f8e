package sdk

import (
	"slices"

	"polarsearch/core/family"
)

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

// Wants reports whether an offer of this nonlinearity could be sent to the host.
func (r *Round) Wants(nonlinearity int) bool {
	if nonlinearity <= r.Best || len(r.offers) == offersPerRound && nonlinearity <= r.offers[offersPerRound-1].nonlinearity {
		return false
	}
	level := 0
	for _, o := range r.offers {
		if o.nonlinearity == nonlinearity {
			level++
		}
	}
	return level < offersPerLevel
}

// Offer proposes the walker's position to the host. It is cheap enough to call after every move.
func (r *Round) Offer() {
	e := r.Evaluator()
	if !e.Admissible() {
		return
	}
	frame, nonlinearity := r.walker.At.Frame, e.Nonlinearity()
	if nonlinearity > r.walker.Reached[frame] {
		r.walker.Reached[frame] = nonlinearity
	}
	if r.Wants(nonlinearity) {
		r.keep(family.Candidate{Frame: frame, Points: e.Choice()}, nonlinearity)
	}
}

// OfferMember proposes any member. It returns false if the member fails the
// frame's cheap tests of the requirements; that is tested only if it is wanted.
// It panics if c is no member.
func (r *Round) OfferMember(c family.Candidate, nonlinearity int) bool {
	if !r.Wants(nonlinearity) {
		return true
	}
	frame, err := r.frames.Member(c)
	if err != nil {
		panic("an offer is no member: " + err.Error())
	}
	if !frame.Admits(c.Points, r.Require) {
		return false
	}
	c.Points = c.Points.Sorted()
	r.keep(c, nonlinearity)
	return true
}

// keep puts a sorted candidate among the offers, unless it is there.
func (r *Round) keep(c family.Candidate, nonlinearity int) {
	at := 0
	for ; at < len(r.offers) && r.offers[at].nonlinearity >= nonlinearity; at++ {
		if o := r.offers[at].candidate; o.Frame == c.Frame && o.Points.Equal(c.Points) {
			return
		}
	}
	r.offers = slices.Insert(r.offers, at, offer{c, nonlinearity})
	r.offers = r.offers[:min(len(r.offers), offersPerRound)]
}
