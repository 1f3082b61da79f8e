// Package field is arithmetic in GF(2^n), its polar decomposition, and Kloosterman sums.
//
// The field is taken modulo the Conway polynomial with α = x, as in Magma and Sage,
// unless NewModulo gives it another polynomial.
// The element Σ cᵢαⁱ is the integer Σ cᵢ2ⁱ, which is also its place in a truth table.
// Every result is below 2^n. An argument may be any uint32: its bit i stands for αⁱ
// from i = n on as well.
package field

import (
	"fmt"
	"iter"
	"math/bits"
	"strings"
)

// MaxN is the largest degree.
const MaxN = 28

// conway[n−1] is the Conway polynomial of degree n.
var conway = [MaxN]uint32{
	0x3, 0x7, 0xb, 0x13, 0x25, 0x5b, 0x83,
	0x11d, 0x211, 0x46f, 0x805, 0x10eb, 0x201b, 0x40a9,
	0x8035, 0x1002d, 0x20009, 0x41403, 0x80027, 0x1006f3, 0x200065,
	0x401f61, 0x800021, 0x101e6a9, 0x2000145, 0x40045d3, 0x80016ad, 0x100020e5,
}

// A Field is GF(2^n). It holds no large table, and is safe for concurrent use.
//
// New and NewModulo make one. A nil or zero Field is no field, and its methods panic.
type Field struct {
	// n is from 1 to MaxN, and size is 2^n.
	n    int
	size uint32

	// Bit i of modulus is the coefficient of xⁱ in the field's polynomial, up to xⁿ.
	modulus uint32

	// Bit i of trace is tr(αⁱ), for all 32 bits. The trace is linear, so these fix it.
	trace uint32
}

// New returns GF(2^n). It panics unless 1 ≤ n ≤ MaxN.
func New(n int) *Field {
	if n < 1 || n > MaxN {
		panic(fmt.Sprintf("field: degree %d is not in 1..%d", n, MaxN))
	}
	return newRing(conway[n-1]).withTrace()
}

// newRing returns the polynomials modulo the given one, in which Mul works even if that is reducible.
func newRing(modulus uint32) *Field {
	n := bits.Len32(modulus) - 1
	return &Field{n: n, size: 1 << n, modulus: modulus}
}

// withTrace makes a ring that is a field ready for Trace, and returns it.
func (f *Field) withTrace() *Field {
	n := f.n
	for i := range n {
		f.trace |= f.frobeniusSum(1<<i, n) << i
	}
	// Each higher power of α is a sum of the first n, whose traces are now known.
	for i := n; i < 32; i++ {
		f.trace |= uint32(f.Trace(f.reduce(1<<i))) << i
	}
	return f
}

// mustBeMade panics if f has no modulus.
func (f *Field) mustBeMade() {
	if f == nil || f.n == 0 {
		panic("field: the field is nil or zero; make it with New or NewPolar")
	}
}

// reduce returns the remainder of x by the modulus, which is the same element.
func (f *Field) reduce(x uint32) uint32 {
	f.mustBeMade()
	for x >= f.size {
		degree := bits.Len32(x) - 1
		x ^= f.modulus << (degree - f.n)
	}
	return x
}

// frobeniusSum returns x + x² + x⁴ + …, with the given number of terms.
func (f *Field) frobeniusSum(x uint32, terms int) (sum uint32) {
	for range terms {
		sum ^= x
		x = f.Mul(x, x)
	}
	return sum
}

// Order returns 2^n − 1, the order of α if that is primitive.
func (f *Field) Order() int {
	f.mustBeMade()
	return int(f.size) - 1
}

// Modulus returns the field's polynomial as text, such as "x^4 + x + 1".
func (f *Field) Modulus() string {
	f.mustBeMade()
	var terms []string
	for i := f.n; i > 1; i-- {
		if f.modulus>>i&1 == 1 {
			terms = append(terms, fmt.Sprintf("x^%d", i))
		}
	}
	if f.modulus&0b10 != 0 {
		terms = append(terms, "x")
	}
	// An irreducible polynomial other than x has a constant term.
	terms = append(terms, "1")
	return strings.Join(terms, " + ")
}

// timesAlpha returns αx, for x < 2^n.
func (f *Field) timesAlpha(x uint32) uint32 {
	// Adding the modulus flips bit n, so it lowers the number just when that bit is set.
	shifted := x << 1
	return min(shifted, shifted^f.modulus)
}

// Mul returns xy.
func (f *Field) Mul(x, y uint32) (product uint32) {
	if x >= f.size {
		x = f.reduce(x)
	}
	// The product is the sum of αⁱx over the bits i of y.
	for ; y != 0; y >>= 1 {
		ifSet := -(y & 1)
		product ^= x & ifSet
		x = f.timesAlpha(x)
	}
	return product
}

// Pow returns x^k. A negative k inverts x, and 1/0 is 0.
func (f *Field) Pow(x uint32, k int) uint32 {
	x = f.reduce(x)
	if x == 0 && k != 0 {
		return 0
	}

	// The order of x divides 2^n − 1, so only k's remainder by it counts.
	k %= f.Order()
	if k < 0 {
		k += f.Order()
	}

	power := uint32(1)
	for ; k > 0; k >>= 1 {
		if k&1 == 1 {
			power = f.Mul(power, x)
		}
		x = f.Mul(x, x)
	}
	return power
}

// Exp returns α^k.
func (f *Field) Exp(k int) uint32 {
	const alpha = 0b10
	return f.Pow(alpha, k)
}

// Trace returns tr(x), which is 0 or 1.
func (f *Field) Trace(x uint32) int {
	f.mustBeMade()
	return bits.OnesCount32(x&f.trace) & 1
}

// Powers yields i and start·ratio^i for i = 0, …, count−1.
func (f *Field) Powers(start, ratio uint32, count int) iter.Seq2[int, uint32] {
	first := f.reduce(start)
	return func(yield func(int, uint32) bool) {
		var table productTable
		table.fill(f, ratio)

		x := first
		for i := range count {
			if !yield(i, x) {
				return
			}
			x = table.times(x)
		}
	}
}

// A productTable multiplies by one fixed element. That map is linear, so a product is the
// sum of those of four groups of seven bits. Entry [g][v] is the product for the value v in group g.
type productTable [4][1 << 7]uint32

// fill makes a zero table that of the given factor.
func (t *productTable) fill(f *Field, factor uint32) {
	image := f.reduce(factor)
	for i := range f.n {
		// The values with this bit are those without it, plus the bit's image.
		group := &t[i/7]
		bit := 1 << (i % 7)
		for lower := range bit {
			group[bit+lower] = group[lower] ^ image
		}
		image = f.timesAlpha(image)
	}
}

// times returns the product with x, for x < 2^n.
func (t *productTable) times(x uint32) uint32 {
	return t[0][x&127] ^ t[1][x>>7&127] ^ t[2][x>>14&127] ^ t[3][x>>21&127]
}
