package immunity

import (
	"math/big"
	"math/bits"

	"polarsearch/core/boolfn"
)

// naiveLeast returns d(e) by eliminating the ANFs of the products f·x^u, with heavier monomials leading.
// Unless constant is set, it leaves out the g that have a constant term.
func naiveLeast(f *boolfn.Func, e int, constant bool) int {
	n := f.N()
	least := n
	basis := map[int]*big.Int{}
	for u := range uint32(1 << n) {
		if bits.OnesCount32(u) > e || (u == 0 && !constant) {
			continue
		}
		monomial := tabulate(n, func(x uint32) bool { return x&u == u })

		// A monomial's weight is the high part of its position, so a row's length gives its degree.
		row := new(big.Int)
		for v := range f.Mul(monomial).ANF().Support() {
			row.SetBit(row, bits.OnesCount32(v)<<n|int(v), 1)
		}
		for basis[row.BitLen()] != nil {
			row.Xor(row, basis[row.BitLen()])
		}
		if row.Sign() == 0 {
			return -1
		}

		basis[row.BitLen()] = row
		degree := (row.BitLen() - 1) >> n
		least = min(least, degree)
	}
	return least
}

// naiveHasAnnihilator reports whether f or f + 1 has an annihilator of degree at most d.
func naiveHasAnnihilator(f *boolfn.Func, d int) bool {
	return naiveLeast(f, d, true) < 0 || naiveLeast(f.Complement(), d, true) < 0
}

// naive finds the criteria by plain elimination.
func naive(f *boolfn.Func) (c criteria) {
	for !naiveHasAnnihilator(f, c.AI) {
		c.AI++
	}

	c.FAI = 2 * c.AI
	c.Good = true
	for e := 1; 2*e < f.N(); e++ {
		d := naiveLeast(f, e, true)
		c.D = append(c.D, d)
		if e+d < f.N()-1 {
			c.Good = false
		}
		if e >= c.AI {
			continue
		}

		// With g = 1 left out, g and g + 1 both remain.
		if d >= f.Degree() {
			d = max(f.Degree(), naiveLeast(f, e, false))
		}
		c.FAI = min(c.FAI, e+d)
	}
	return c
}
