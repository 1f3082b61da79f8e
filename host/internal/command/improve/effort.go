package improve

import (
	"fmt"
	"math/big"
	"slices"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/config"
)

// This file holds the choices that a user of a config would make: which t to try, and for how long.
// They use integers alone, so that every machine makes the same ones.

// An effort is the settings of the search.
type effort struct {
	// changes lists the values of t. Each has a walker of its own.
	changes       []int
	rounds, steps int
	// batch is the number of points that a step swaps.
	batch int
}

// A shape is what the effort depends on.
type shape struct {
	n, nonlinearity int
	obstructions    []family.Obstruction
	// leastT is the least t worth trying, and validT is the largest that is known to be allowed.
	leastT, validT int
}

func (s shape) effort() effort {
	// Each round ends in checks and begins by setting the guards up, so where those are slow there are few.
	const slowDimension = 1000
	walkers := 8
	e := effort{rounds: 20}
	if s.n > config.FullCheckN || largestDimension(s.obstructions) > slowDimension {
		walkers = 4
		e.rounds = 3
	}
	e.changes = s.ladder(walkers)

	// Small functions reach their best long before the work is spent.
	const leastSteps, mostSteps = 300, 1 << 16
	affordable := int(s.work() / (s.stepCost() * int64(len(e.changes))))
	total := min(max(affordable, leastSteps), mostSteps, 64<<s.n)
	e.steps = total / e.rounds

	// A walker begins with random changes, and must have the steps to move each of them about twice.
	// Past a few swaps in a step, though, the prices that it goes by are too stale.
	mostSwaps := max(1<<(s.n/2)/16, 1)
	e.batch = min(1+2*slices.Max(e.changes)/total, mostSwaps)
	return e
}

// ladder returns up to count values of t: the least, and others whose distance from it doubles.
//
// A base with a low peak does best near the least t, as each change costs nonlinearity. One with a high
// peak needs many changes to bring that down, and those add up like the steps of a random walk.
func (s shape) ladder(count int) []int {
	half := 1 << (s.n - 1)
	peak := 2 * (half - s.nonlinearity)

	// A search from nothing gets the peak down to about √2 times that of a bent function.
	reachable := int(new(big.Int).Sqrt(big.NewInt(2 << s.n)).Int64())
	excess := min(max(peak-reachable, 0), 2*reachable)

	// With more than half of its values changed, a function is nearer to the base's complement.
	span := max(s.leastT, 6*s.n) + excess*excess/2
	littleRoom := min(s.n, s.validT-s.leastT)
	span = min(span, max(half-s.leastT, littleRoom))

	changes := []int{s.leastT}
	for rung := 1; rung < count; rung++ {
		distance := span >> (count - 1 - rung)
		// Only every other t balances the base.
		changes = append(changes, s.leastT+distance-distance%2)
	}
	return slices.Compact(changes)
}

// work returns what all the steps together may cost. Its unit is about a nanosecond of one core.
func (s shape) work() int64 {
	const usual = 30e9

	// Past this size the checks take minutes anyway, and the search should not be far behind them.
	return usual << max(s.n-config.FullCheckN, 0)
}

// stepCost estimates that of one step: its overhead, its transforms, and the update of each guard.
func (s shape) stepCost() int64 {
	cost := 15_000 + int64(8)<<s.n
	for _, o := range s.obstructions {
		cost += int64(o.Dimension) * int64(o.Dimension) / 6
	}
	return cost
}

func largestDimension(obstructions []family.Obstruction) (largest int) {
	for _, o := range obstructions {
		largest = max(largest, o.Dimension)
	}
	return largest
}

// mostDimensions bounds the obstructions that improve takes on. Setting a guard up costs their cube.
const mostDimensions = 8000

// checkDimension returns an error if a search would take hours to guard against obstructions of a dimension.
func checkDimension(dimension int) error {
	if dimension <= mostDimensions {
		return nil
	}
	return fmt.Errorf("no good function is near it: it has obstructions of dimension %d or more, and improve takes "+
		"on %d at most. Begin from a function with less structure, or give a config of the custom family hours",
		dimension, mostDimensions)
}

// dimensionByDegree bounds the obstructions of a function from below, with no linear algebra. Every g
// of a degree e with deg f + e ≤ n − 2 − e is one, and the monomials of degree at most e are independent.
func dimensionByDegree(n, degree int) (dimension int) {
	lastE := (n - 2 - max(degree, 1)) / 2
	if lastE < 1 {
		return 0
	}
	for e := range lastE + 1 {
		dimension += int(new(big.Int).Binomial(int64(n), int64(e)).Int64())
	}
	return dimension
}
