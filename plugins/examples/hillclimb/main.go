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
	Version:  "1", // Change it whenever the search changes.
	Summary:  "takes every random swap that does not raise the cost",
	Defaults: params{Patience: 5000},
	Round:    round,
}

func round(r *sdk.Round, p params, s *state) error {
	e := r.Evaluator()
	for r.Step() {
		move := e.RandomMove(r.Rand)

		// A lower cost leads to a higher nonlinearity.
		price := e.Price(move)
		if price <= 0 && e.Apply(move) {
			// The best offers go to the host, which checks them.
			r.Offer()
			if price < 0 {
				s.Failures = 0
			}
		}

		s.Failures++
		if s.Failures > p.Patience {
			e = r.Restart()
			s.Failures = 0
		}
	}
	return nil
}

func main() { sdk.Serve(strategy) }
