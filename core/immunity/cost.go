package immunity

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/kernel/gf2"
)

// A cost estimates the solving of one system.
type cost struct {
	// bytes is the memory at its peak.
	bytes float64
	// products is the number of bit products in the elimination.
	products float64
	// filling is the number of words touched to write out the equations.
	filling float64
	// iterating is the time in seconds if the solver is iteration, and else zero.
	iterating float64
}

// brief reports whether the work takes a second or so at most. Only such work is
// done towards an answer whose last step does not fit in memory.
func (c cost) brief() bool { return c.products < 4e12 && c.filling < 1e9 && c.iterating < 1 }

// estimate follows a system of full rank through the cube, one subcube at a time.
// Its unknowns are a share of the points of weight at most e, and its equations a
// share of those of weight above d.
func estimate(n, e, d int, unknownShare, equationShare float64) cost {
	// The top variables number the subcubes, and the low ones run within each.
	top := min(n, 8)
	low := n - top

	var c cost
	var free, eliminated float64
	for prefix := range 1 << top {
		weight := bits.OnesCount(uint(prefix))
		lightPoints := cube.BallSize(low, e-weight)
		heavyPoints := 1<<low - cube.BallSize(low, d-weight)

		// At full rank each equation eliminates an unknown, as long as any is free.
		free += unknownShare * float64(lightPoints)
		pivots := min(free, equationShare*float64(heavyPoints))
		c.bytes = max(c.bytes, gf2.Bytes(free, eliminated+pivots))

		// An equation passes over the basis twice, to evaluate and to eliminate.
		// The size of the basis is taken halfway through the subcube.
		c.products += 2 * pivots * (free - pivots/2) * (eliminated + pivots/2)

		free -= pivots
		eliminated += pivots
		if free == 0 {
			// All unknowns so far are zero, and the solver forgets them.
			eliminated = 0
		}
	}

	// A tenth more covers a function that is not quite average. Beside the basis,
	// the system and the solver keep four 32-bit indices for each unknown.
	const indexBytes = 16
	c.bytes = 1.1*c.bytes + indexBytes*unknownShare*float64(cube.BallSize(n, e))
	return c
}

// balancedDensity is the density of a balanced function, for which AI is dearest.
const balancedDensity = 0.5

// density returns the share of the cube on which f is 1.
func density(f *boolfn.Func) float64 {
	inputs := 1 << f.N()
	return float64(f.Weight()) / float64(inputs)
}

// annihilatorCost is the cost of the annihilators of degree at most d, for a function of the given density.
func annihilatorCost(n, d int, density float64) cost {
	return estimate(n, d, d, 1-density, density)
}

// productCost is the cost of the system for the pair (e, d).
func productCost(n, e, d int) cost {
	c := estimate(n, e, d, 1, 1)

	// A word whose number has weight k holds equations if k + 6 > d.
	high := max(n-cube.WordVariables, 0)
	var allWords float64
	for k := max(d+1-cube.WordVariables, 0); k <= high; k++ {
		words := float64(cube.BallSize(high, k) - cube.BallSize(high, k-1))
		allWords += words
		c.filling += words * min(workFromTable(k), workFromANF(k, e))
	}

	// Where the words far outnumber the unknowns, a witnessSearch writes only a few for each.
	const wordsPerUnknown = 4
	if written := wordsPerUnknown * float64(cube.BallSize(n, e)); written < allWords {
		c.filling *= written / allWords
	}
	return c
}
