package config

import "fmt"

// StrategyOf returns the index of a walker's strategy, and the walker's place among the walkers
// of that strategy. A run numbers its walkers from 0, strategy by strategy.
func (c *Config) StrategyOf(walker int) (strategy, place int) {
	place = walker
	for strategy < len(c.Strategies)-1 && place >= c.Strategies[strategy].Walkers {
		place -= c.Strategies[strategy].Walkers
		strategy++
	}
	return strategy, place
}

// Label returns a strategy's name, numbered if the config has used that name before.
func (c *Config) Label(strategy int) string {
	name := c.Strategies[strategy].Name

	earlierUses := 0
	for _, s := range c.Strategies[:strategy] {
		if s.Name == name {
			earlierUses++
		}
	}

	if earlierUses == 0 {
		return name
	}
	return fmt.Sprintf("%s #%d", name, earlierUses+1)
}
