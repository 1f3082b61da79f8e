package immunity

import (
	"math"
	"math/bits"

	"polarsearch/core/internal/cube"
	"polarsearch/core/internal/gf2"
)

// A cost estimates the solving of one system.
type cost struct {
	bytes, products float64
	// filling is the words touched to write out every equation.
	filling float64
}

// brief reports whether the work takes a second or so at most. Only such work is
// done towards an answer whose last step does not fit in memory.
func (c cost) brief() bool { return c.products < 4e12 && c.filling < 1e9 }

// estimate follows a system of full rank through the cube, one subcube at a time.
// Its unknowns are a share of the points of weight at most e, and its equations a
// share of those of weight above d.
func estimate(n, e, d int, unknowns, equations float64) (c cost) {
	top := min(n, 8)
	var free, eliminated float64
	for prefix := range 1 << top {
		low, weight := n-top, bits.OnesCount(uint(prefix))
		free += unknowns * float64(cube.BallSize(low, e-weight))
		pivots := min(free, equations*float64(1<<low-cube.BallSize(low, d-weight)))
		c.bytes = max(c.bytes, gf2.Bytes(free, eliminated+pivots))
		c.products += 2 * pivots * (free - pivots/2) * (eliminated + pivots/2)
		if free, eliminated = free-pivots, eliminated+pivots; free == 0 {
			eliminated = 0
		}
	}
	// A tenth more covers a function that is not quite average.
	c.bytes = 1.1*c.bytes + 16*unknowns*float64(cube.BallSize(n, e))
	return c
}

// annihilatorCost is for a function that is 1 on the given share of the cube.
func annihilatorCost(n, d int, density float64) cost { return estimate(n, d, d, 1-density, density) }

func productCost(n, e, d int) cost {
	c, high := estimate(n, e, d, 1, 1), max(n-6, 0)
	for k := max(d-5, 0); k <= high; k++ {
		subcubes := cube.BallSize(high, k) - cube.BallSize(high, k-1)
		c.filling += float64(subcubes) * math.Exp2(float64(k)) * float64(1+k/2)
	}
	return c
}
