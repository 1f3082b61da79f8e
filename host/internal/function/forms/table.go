package forms

import (
	"math/bits"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// This file holds what the forms share that list a function's values.

var (
	mentionsANF     = lazy.Regexp(`(?i)(\b|_)(anf|coeff)`)
	mentionsSupport = lazy.Regexp(`(?i)(\b|_)supp(ort)?(\b|_)`)
)

// coefficients returns a parser that takes the table of another for the coefficients of an ANF.
func coefficients(parse parser) parser {
	return func(in *input) (*parsed, error) {
		p, err := parse(in)
		if err != nil {
			return nil, err
		}
		for i, listed := range p.outputs {
			p.outputs[i] = listed.ANF()
		}
		p.Form = strings.Replace(p.Form, "f(0)", "the constant", 1) + ", which are the coefficients of the ANF"
		return p, nil
	}
}

// table returns a parser that also heeds a file's name or a heading by which the table does not list values.
func table(parse parser) parser {
	return func(in *input) (*parsed, error) {
		start := in.s.Position
		p, err := parse(in)
		if err != nil || !in.isGuessed() {
			return p, err
		}

		switch said := in.Says(); {
		case in.hasExtension(".anf"):
			return nil, start.Errorf("this is a table, in a file named .anf; give --input coefficients " +
				"if it lists those of the ANF, or --input bits or hex if it lists the values")
		case said == "" || p.Form == hexWords:
		case mentionsANF().MatchString(said):
			p.warn("the table is read as the function's values (--input bits confirms that), but its heading " +
				"speaks of the ANF; if it lists the coefficients, give --input coefficients")
		case mentionsSupport().MatchString(said):
			p.warn("the table is read as the function's values, but its heading speaks of a support; %s", supportAdvice)
		}
		return p, nil
	}
}

func isPowerOfTwo(n int) bool { return bits.OnesCount(uint(n)) == 1 }

// log2Up returns the least k with 2^k ≥ n, for n ≥ 1.
func log2Up(n int) int { return bits.Len(uint(n - 1)) }

// newTable returns the zero function that so many units fill, with so many values in each.
// The last of them stood at the given place.
func newTable(count int, unit string, valuesEach int, last scan.Position) (*boolfn.Func, error) {
	values := count * valuesEach
	n := bits.Len(uint(values)) - 1
	if isPowerOfTwo(values) && n >= 1 && n <= boolfn.MaxN {
		return boolfn.New(n), nil
	}

	// The error names the two nearest lengths that are allowed.
	n = min(max(n, 1), boolfn.MaxN-1)
	shorter := 1 << n / valuesEach
	return nil, last.Errorf("the table ends here with %d %s, but it takes a power of two: "+
		"%d for n = %d, or %d for n = %d", count, unit, shorter, n, 2*shorter, n+1)
}

// endOf returns the place of a cell's last digit, if it is plain digits on one line.
func endOf(c *cells.Cell) scan.Position {
	return scan.Position{Line: c.Line, Column: c.Column + len(c.Digits) - 1}
}

// checkRun refuses a run of several digits whose digits must not be joined to the others.
func checkRun(r *cells.Reader, c *cells.Cell) error {
	if c.InList && !c.Prefixed {
		return c.Errorf("a list holds the values 0 and 1, and %s is neither; for hex, use quotes or 0x", c)
	}
	if r.Lists > 1 || r.Strings > 1 {
		return c.Errorf("a second table begins here, and a file holds one function")
	}
	return nil
}

// A bitSet grows as it is filled.
type bitSet []uint64

func (b bitSet) at(i int) uint64 { return b[uint(i)/64] >> (uint(i) % 64) & 1 }

func (b bitSet) has(i int) bool { return i/64 < len(b) && b.at(i) == 1 }

func (b bitSet) count() (ones int) {
	for _, word := range b {
		ones += bits.OnesCount64(word)
	}
	return ones
}

// firstMissing returns the least number that is not in the set.
func (b bitSet) firstMissing() (i int) {
	for b.has(i) {
		i++
	}
	return i
}

// put sets bit i if the given bit is 1.
func (b *bitSet) put(i int, bit uint64) {
	word := uint(i) / 64
	for uint(len(*b)) <= word {
		*b = append(*b, 0)
	}
	(*b)[word] |= bit << (uint(i) % 64)
}
