package forms

import (
	"bytes"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
)

const (
	bitsWords     = "bits, f(0) first"
	bitsLastWords = "bits, f(0) last"
	maybeHex      = " (all digits are 0 or 1; if they are hex, give --input hex)"
)

// parseBits reads values that are 0 and 1, in runs or one by one.
func parseBits(in *input) (*parsed, error) {
	r := cells.NewReader(in.s)
	var g valueGrid
	err := r.Each(func(c *cells.Cell) error {
		if !c.IsValue() || c.Negative {
			if c.Prefixed && in.isGuessed() {
				return errUnlike
			}
			if err := checkBits(r, c); err != nil {
				return err
			}
		}
		for i, digit := range c.Digits {
			g.values.put(g.count+i, uint64(digit&1))
		}
		g.add(c)
		return g.check(in)
	})
	if err != nil {
		return nil, err
	}
	if g.count == 1 && in.isGuessed() {
		return nil, errUnlike
	}

	p, err := g.function(in, r, bitsWords)
	mayBeDecimal := in.isGuessed() && r.Count == 1 && g.count <= mostDoubtfulDecimals && g.values.has(0)
	if err != nil && mayBeDecimal {
		return nil, advised(err, decimalAdvice)
	}
	if err != nil {
		return nil, err
	}
	if in.Form == BitsLast {
		p.outputs[0] = reversed(p.outputs[0])
		p.Form = bitsLastWords
	}
	if !in.isGuessed() {
		return p, nil
	}

	p.unlikely = in.hasExtension(".hex")
	if hasRuns := r.Count < g.count; hasRuns {
		p.Form += maybeHex
	}
	if in.hasExtension(".truth") {
		p.warn("the bits are read with f(0) first (--input bits confirms that), but ABC writes a .truth file " +
			"with f(0) last; for that, give --input bits-last")
	}
	return p, nil
}

// checkBits refuses a cell that is neither a value nor a run of them.
func checkBits(r *cells.Reader, c *cells.Cell) error {
	c.AsDecimal()
	switch {
	case c.Negative:
		return c.Errorf("%s is a sign, and bits are 0 and 1", c)
	case c.IsValue():
		return nil
	case c.Prefixed:
		return c.Errorf("0x marks hex, not bits")
	case c.Bits && !c.Spelled:
		return checkRun(r, c)
	case c.InList || c.Spelled:
		return c.Errorf("a list holds the values 0 and 1, and %s is neither", c)
	}
	at := bytes.IndexFunc(c.Digits, func(digit rune) bool { return digit > '1' })
	return scan.Position{Line: c.Line, Column: c.Column + at}.Errorf("%q is neither 0 nor 1", c.Digits[at])
}

// reversed returns the function whose table is that of f from its end.
func reversed(f *boolfn.Func) *boolfn.Func {
	g := boolfn.New(f.N())
	last := uint32(1)<<f.N() - 1
	for x := range f.Support() {
		g.Flip(last - x)
	}
	return g
}
