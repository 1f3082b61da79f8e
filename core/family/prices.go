package family

import (
	"fmt"

	"polarsearch/core/internal/search/cost"
	"polarsearch/core/internal/search/position"
)

// PriceScale is the price of a change that doubles the cost.
const PriceScale = cost.Scale

// SetSteepness sets λ in the cost Σ exp(λ·|W(a)|/2), in hundredths. It takes the nearest from 1 to 200.
// Each frame has a default. That cost is the smooth stand-in for the peak that prices refer to, until [Evaluator.AimAt].
func (e *Evaluator) SetSteepness(hundredths int) { e.smooth.SetSteepness(min(max(hundredths, 1), 200)) }

// AimAt makes prices refer to another cost: the total by which the classes of the spectrum exceed the peak that
// a nonlinearity allows. It reports whether it did. That takes a nonlinearity from 1 to below 2^(n−1), and
// a frame with a fixed number of flips and a symmetry whose order is at least 2^n/4096.
func (e *Evaluator) AimAt(nonlinearity int) bool {
	n := e.frame.named.N
	inRange := 0 < nonlinearity && nonlinearity < 1<<(n-1)
	if !inRange || !cost.CanAim(e.frame.inner) {
		return false
	}
	e.cost = cost.NewAimed(e.at, 1<<n-2*nonlinearity)
	return true
}

// Aim is AimAt for Cheapest alone. Price goes on referring to the smooth cost.
//
// Deprecated: Use [Evaluator.AimAt], after which both refer to one cost.
func (e *Evaluator) Aim(nonlinearity int) bool {
	if !e.AimAt(nonlinearity) {
		return false
	}
	e.cost = splitCost{Cost: e.cost, prices: e.smooth}
	return true
}

// A splitCost ranks flips by one cost, and prices moves by another.
type splitCost struct {
	cost.Cost
	prices cost.Cost
}

func (c splitCost) Price(g *position.Group, out, in int) int64 { return c.prices.Price(g, out, in) }

// Price returns by what share of PriceScale a move would raise the cost. In a frame
// without a symmetry that takes three look-ups, once the current member has been priced.
// It panics if the frame does not have the move's points.
func (e *Evaluator) Price(m Move) int64 {
	g := e.group(m.Group)
	if !g.Has(m.Out) || !g.Has(m.In) {
		panic(fmt.Sprintf("family: cannot price %+v, as the frame has no such points", m))
	}
	if m.Out == m.In {
		return 0
	}
	return e.cost.Price(g, m.Out, m.In)
}

// A Flip is a point, and a number that orders it among the points of its size by the cost after flipping it.
type Flip struct {
	Point int
	Rank  int64
}

// Cheapest prices the flip of every flipped point of a group, or of every other, with one
// transform. It returns the cheapest count of those that skip lets pass, cheapest first.
// Orbits are chosen by the first-order part of their price, and then ordered exactly, but in a frame
// with [FreeCounts], where a [Flipper] prices them exactly.
// A nil skip lets all pass, and a group that does not exist has no points. skip may be
// asked about any of the points, in any order and more than once, and must not use the evaluator's prices.
func (e *Evaluator) Cheapest(group int, flipped bool, count int, skip func(point int) bool) []Flip {
	g := e.group(group)
	points, _ := g.Candidates(flipped)

	count = min(count, len(points))
	if count <= 0 {
		return []Flip{}
	}
	if skip == nil {
		skip = func(int) bool { return false }
	}

	cheapest := e.cost.Cheapest(cost.Query{Group: g, Flipped: flipped, Count: count, Skip: skip})
	flips := make([]Flip, len(cheapest))
	for i, f := range cheapest {
		flips[i] = Flip(f)
	}
	return flips
}
