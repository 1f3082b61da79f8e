// Package field is arithmetic in GF(2^n), its polar decomposition, and Kloosterman sums.
//
// The field is taken modulo the Conway polynomial with α = x, as in Magma and Sage.
// The element Σ cᵢαⁱ is the integer Σ cᵢ2ⁱ, which is also its place in a truth table.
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
type Field struct {
	n       int
	modulus uint32
	trace   uint32 // bit i is tr(αⁱ)
}

// New returns GF(2^n). It panics unless 1 ≤ n ≤ MaxN.
func New(n int) *Field {
	if n < 1 || n > MaxN {
		panic(fmt.Sprintf("field: degree %d is not in 1..%d", n, MaxN))
	}
	f := &Field{n: n, modulus: conway[n-1]}
	for i := range n {
		f.trace |= f.frobeniusSum(1<<i, n) << i
	}
	return f
}

// frobeniusSum returns x + x² + x⁴ + …, with the given number of terms.
func (f *Field) frobeniusSum(x uint32, terms int) (sum uint32) {
	for range terms {
		sum, x = sum^x, f.Mul(x, x)
	}
	return sum
}

// Order returns 2^n − 1, the order of α.
func (f *Field) Order() int { return 1<<f.n - 1 }

// Modulus returns the field's polynomial as text, such as "x^4 + x + 1".
func (f *Field) Modulus() string {
	var terms []string
	for i := f.n; i > 1; i-- {
		if f.modulus>>i&1 == 1 {
			terms = append(terms, fmt.Sprintf("x^%d", i))
		}
	}
	if f.modulus&2 != 0 {
		terms = append(terms, "x")
	}
	return strings.Join(append(terms, "1"), " + ")
}

// double returns αx.
func (f *Field) double(x uint32) uint32 { return x<<1 ^ f.modulus&-(x>>(f.n-1)) }

// Mul returns xy.
func (f *Field) Mul(x, y uint32) (product uint32) {
	for ; y != 0; x, y = f.double(x), y>>1 {
		product ^= x & -(y & 1)
	}
	return product
}

// Pow returns x^k. A negative k inverts x, and 1/0 is 0.
func (f *Field) Pow(x uint32, k int) uint32 {
	if x == 0 && k != 0 {
		return 0
	}
	power := uint32(1)
	for k = (k%f.Order() + f.Order()) % f.Order(); k > 0; x, k = f.Mul(x, x), k>>1 {
		if k&1 == 1 {
			power = f.Mul(power, x)
		}
	}
	return power
}

// Exp returns α^k.
func (f *Field) Exp(k int) uint32 { return f.Pow(f.double(1), k) }

// Trace returns tr(x), which is 0 or 1.
func (f *Field) Trace(x uint32) int { return bits.OnesCount32(x&f.trace) & 1 }

// Powers yields i and start·ratio^i for i = 0, …, count−1.
func (f *Field) Powers(start, ratio uint32, count int) iter.Seq2[int, uint32] {
	return func(yield func(int, uint32) bool) {
		// Multiplying by ratio is linear, so it is a sum over groups of 7 bits.
		var table [4][128]uint32
		for i, image := 0, ratio; i < f.n; i, image = i+1, f.double(image) {
			t := &table[i/7]
			for j := range 1 << (i % 7) {
				t[1<<(i%7)+j] = t[j] ^ image
			}
		}
		for i, x := 0, start; i < count && yield(i, x); i++ {
			x = table[0][x&127] ^ table[1][x>>7&127] ^ table[2][x>>14&127] ^ table[3][x>>21&127]
		}
	}
}
