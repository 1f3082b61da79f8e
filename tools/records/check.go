package main

import (
	"context"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

// These are the ways in which an optimal immunity is known, as a result's JSON has them.
const (
	byRank        = "computed"
	byCertificate = "proved"
	notChecked    = "not checked"
)

// A check says how far a function is known to be good. Its balance and its degree are always known.
type check struct {
	Immunity     string `json:"algebraic_immunity"`
	FAACheckedTo int    `json:"faa_checked_to"`
}

// lastE returns the largest e that FAA-good speaks of.
func lastE(n int) int { return (n - 1) / 2 }

func (c check) knowsImmunity() bool { return c.Immunity != notChecked && c.Immunity != "" }

func (c check) isFull(n int) bool { return c.knowsImmunity() && c.FAACheckedTo >= lastE(n) }

func (c check) immunityWords() string {
	switch {
	case !c.knowsImmunity():
		return "**not checked**"
	case c.Immunity == byRank:
		return "by rank"
	case c.Immunity == byCertificate:
		return "by certificate"
	}
	return "by rank and certificate"
}

func (c check) faaWords(n int) string {
	switch {
	case c.FAACheckedTo >= lastE(n):
		return "all e"
	case c.FAACheckedTo == 0:
		return "**not checked**"
	}
	return fmt.Sprintf("**only e ≤ %d** of %d", c.FAACheckedTo, lastE(n))
}

// examine checks a function for FAA up to maxE. It computes the immunity by rank only if that is every e.
// It returns nil if the function is shown not to be good.
func examine(ctx context.Context, f *boolfn.Func, maxE int) (*check, error) {
	n := f.N()
	if !f.Balanced() || f.Degree() != n-1 {
		return nil, nil
	}

	// The constructions that fail do so at a small e, which is cheap.
	const quickE = 2
	passes, err := passesFAA(ctx, f, 0, min(quickE, maxE))
	if err != nil || !passes {
		return nil, err
	}

	c := &check{Immunity: notChecked, FAACheckedTo: maxE}
	if _, proved := immunity.FindCertificate(f); proved {
		c.Immunity = byCertificate
	} else if maxE == lastE(n) {
		ai, _, err := immunity.Algebraic(ctx, f, immunity.Options{})
		if err != nil || ai != immunity.Optimal(n) {
			return nil, err
		}
		c.Immunity = byRank
	}

	knownImmunity := 0
	if c.knowsImmunity() {
		knownImmunity = immunity.Optimal(n)
	}
	passes, err = passesFAA(ctx, f, knownImmunity, maxE)
	if err != nil || !passes {
		return nil, err
	}
	return c, nil
}

// passesFAA reports whether e + d(e) ≥ n − 1 for each e up to maxE.
func passesFAA(ctx context.Context, f *boolfn.Func, leastImmunity, maxE int) (bool, error) {
	profile := immunity.NewProfile(f, leastImmunity)
	err := profile.Check(ctx, maxE, immunity.Options{})
	if err != nil {
		return false, err
	}

	for e := 1; e <= maxE; e++ {
		if low, _ := profile.Bounds(e); e+low < f.N()-1 {
			return false, nil
		}
	}
	return true, nil
}
