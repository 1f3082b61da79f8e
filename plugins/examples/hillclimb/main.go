// A hill climber for polarsearch. It works on every family.
package main

import "polarsearch/plugins/sdk"

// Each field is a parameter that a config can set.
type params struct {
	Patience int `param:"patience" min:"1" help:"failed moves in a row before a restart"`
}

// Each walker keeps one of these between rounds. The SDK saves it,
// together with the walker's position and its random source.
type state struct {
	Failures int
}

var strategy = sdk.Strategy[params, state]{
	Name:     "hillclimb",
	Version:  "1", // change it whenever the search changes
	Summary:  "takes every random swap that does not raise the cost",
	Defaults: params{Patience: 5000},
	Round:    round,
}

func round(r *sdk.Round, p params, s *state) error {
	e := r.Evaluator()
	for r.Step() {
		move := e.RandomMove(r.Rand)
		price := e.Price(move) // a lower cost leads to a higher nonlinearity
		if price <= 0 && e.Apply(move) {
			r.Offer() // the best offers go to the host, which checks them
			if price < 0 {
				s.Failures = 0
			}
		}
		if s.Failures++; s.Failures > p.Patience {
			e, s.Failures = r.Restart(), 0
		}
	}
	return nil
}

func main() { sdk.Serve(strategy) }
