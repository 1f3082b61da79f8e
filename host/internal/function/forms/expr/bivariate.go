package expr

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/scan"
)

const (
	// maxBivariateSteps bounds 2^n times the cost of a polynomial in x and y, and maxBivariateParts its parts.
	maxBivariateSteps = 1 << 32
	maxBivariateParts = 1 << 16

	// blockSize is the number of inputs at which a part is evaluated at a time.
	blockSize = 1 << 10
)

// ReadBivariate reads the rest of the input as a Boolean function of x in kx and y in ky, with x on the low bits.
// It also reports whether the expression has the root of a field's polynomial.
func ReadBivariate(s *scan.Scanner, kx, ky *field.Field) (f *boolfn.Func, hasRoot bool, err error) {
	start := s.Position
	values := &bivariate{x: newArithmetic(kx)}
	values.y = values.x
	if ky.N() != kx.N() {
		values.y = newArithmetic(ky)
	}
	whole, err := newFieldParser(s, values).whole()
	if err != nil {
		return nil, false, err
	}
	f, err = values.tabulate(whole)
	if err != nil {
		return nil, false, start.Errorf("%w", err)
	}
	return f, values.hasRoot, nil
}

// bivariate is the algebra of polynomials in x and y. The two fields need have no common one of 32 bits,
// so nothing is multiplied out. Each part is a step that gives its values for a block of inputs.
type bivariate struct {
	// x and y are the same if their degrees are.
	x, y    *arithmetic
	hasRoot bool

	parts int
	cost  int64
	// spare holds blocks that no step is using.
	spare [][]uint32
	// fault is what a step has found wrong with its argument.
	fault error
}

// A part is a function of the input. Its values lie in a field, or in GF(2) if that is nil.
type part struct {
	in *arithmetic
	// fill writes the values at the inputs from the first on.
	fill func(first uint32, values []uint32)
}

func (b *bivariate) degree() int { return b.x.N() + b.y.N() }

// counted returns a part that takes so many steps for each input, unless that passes a limit.
func (b *bivariate) counted(p part, steps int) (part, error) {
	b.parts++
	b.cost += int64(steps)
	if b.parts > maxBivariateParts || b.cost<<b.degree() > maxBivariateSteps {
		return part{}, fmt.Errorf("the expression is too large: in x and y the limits are %d operations, "+
			"and %d over all inputs", maxBivariateParts, int64(maxBivariateSteps))
	}
	return p, nil
}

func (b *bivariate) named(v Variable) (part, error) {
	shift := b.x.N()
	switch written := v.String(); {
	case written == "x":
		return b.inputBits(b.x, 0)
	case written == "y":
		return b.inputBits(b.y, shift)
	case written == "b" && b.x != b.y:
		b.hasRoot = true
		return b.element(b.y, b.y.Exp(1))
	case written == "a" || written == "α":
		b.hasRoot = true
		return b.element(b.x, b.x.Exp(1))
	}
	return part{}, fmt.Errorf("%s has no value: the variables are x and y, and constants are made of a, "+
		"the root in the field of x, and of b, that in the field of y if it is another", v)
}

// inputBits returns the element of k that the input has from the given bit on.
func (b *bivariate) inputBits(k *arithmetic, shift int) (part, error) {
	mask := uint32(k.Order())
	fill := func(first uint32, values []uint32) {
		for i := range values {
			values[i] = (first + uint32(i)) >> shift & mask
		}
	}
	return b.counted(part{in: k, fill: fill}, 0)
}

func (b *bivariate) element(k *arithmetic, element uint32) (part, error) {
	fill := func(_ uint32, values []uint32) {
		for i := range values {
			values[i] = element
		}
	}
	return b.counted(part{in: k, fill: fill}, 0)
}

func (b *bivariate) constant(digits string) (part, error) {
	element, err := elementOf(b.x.Field, digits)
	switch {
	case err != nil:
		return part{}, err
	case element <= 1:
		return b.element(nil, element)
	case b.x != b.y:
		return part{}, fmt.Errorf("%s could be in either field; write it in a or in b", digits)
	}
	return b.element(b.x, element)
}

// mapped returns the part whose values are those of p after change, which leaves them in k.
func (b *bivariate) mapped(p part, k *arithmetic, steps int, change func(uint32) uint32) (part, error) {
	fill := func(first uint32, values []uint32) {
		p.fill(first, values)
		for i, value := range values {
			values[i] = change(value)
		}
	}
	return b.counted(part{in: k, fill: fill}, steps)
}

// inOneField returns two parts in the larger of their fields, which must hold the other.
func (b *bivariate) inOneField(p, q part) (larger, other part, err error) {
	if q.in != nil && (p.in == nil || q.in.N() > p.in.N()) {
		p, q = q, p
	}
	if q.in == nil || q.in == p.in {
		return p, q, nil
	}
	if p.in.N()%q.in.N() != 0 {
		return p, q, fmt.Errorf("this joins elements of GF(2^%d) and of GF(2^%d), and neither field holds the other; "+
			"take a trace of each first", p.in.N(), q.in.N())
	}

	// Conway polynomials are chosen so that this power of the larger field's root is the root of the smaller's.
	root := p.in.Exp(p.in.Order() / q.in.Order())
	images := make([]uint32, q.in.N())
	for i := range images {
		images[i] = p.in.Pow(root, i)
	}
	q, err = b.mapped(q, p.in, 1, linearMap(images))
	return p, q, err
}

// joined returns the part whose values are those of an operation on two parts, whose order does not matter.
func (b *bivariate) joined(p, q part, steps int, operation func(values, others []uint32)) (part, error) {
	fill := func(first uint32, values []uint32) {
		p.fill(first, values)
		others := b.takeBlock()
		q.fill(first, others[:len(values)])
		operation(values, others)
		b.spare = append(b.spare, others)
	}
	return b.counted(part{in: p.in, fill: fill}, steps)
}

func (b *bivariate) takeBlock() []uint32 {
	last := len(b.spare) - 1
	if last < 0 {
		return make([]uint32, blockSize)
	}
	block := b.spare[last]
	b.spare = b.spare[:last]
	return block
}

func (b *bivariate) add(total, term part) (part, error) {
	p, q, err := b.inOneField(total, term)
	if err != nil {
		return part{}, err
	}
	return b.joined(p, q, 1, func(values, others []uint32) {
		for i := range values {
			values[i] ^= others[i]
		}
	})
}

func (b *bivariate) multiply(left, right part) (part, error) {
	p, q, err := b.inOneField(left, right)
	if err != nil {
		return part{}, err
	}
	k := cmp.Or(p.in, b.x)
	return b.joined(p, q, k.productSteps(), func(values, others []uint32) {
		for i := range values {
			values[i] = k.product(values[i], others[i])
		}
	})
}

func (b *bivariate) power(base part, exponent *big.Int) (part, error) {
	if exponent.Sign() == 0 {
		return b.element(base.in, 1)
	}
	if base.in == nil {
		return base, nil
	}
	k := base.in
	// A positive exponent keeps 0 at 0, which is also what 1/0 is taken for.
	reduced := int(new(big.Int).Mod(exponent, big.NewInt(int64(k.Order()))).Int64()) + k.Order()
	return b.mapped(base, k, k.powerSteps(), func(value uint32) uint32 { return k.power(value, reduced) })
}

func (b *bivariate) trace(argument part, from, to int) (part, error) {
	k := argument.in
	if k == nil {
		if b.x != b.y {
			return part{}, errors.New("the argument of this trace is 0 or 1, and does not show its field")
		}
		k = b.x
	}
	from = cmp.Or(from, k.N())
	if k.N()%from != 0 || from%to != 0 {
		return part{}, fmt.Errorf("GF(2^%d) has no trace from GF(2^%d) to GF(2^%d)", k.N(), from, to)
	}

	// Both the trace and the conjugate under GF(2^from) are linear, so the images of the basis give them.
	traces := make([]uint32, k.N())
	conjugates := make([]uint32, k.N())
	for i := range traces {
		conjugates[i] = 1 << i
		for range from / to {
			traces[i] ^= conjugates[i]
			conjugates[i] = k.Pow(conjugates[i], 1<<to)
		}
	}
	traceOf := linearMap(traces)
	conjugateOf := linearMap(conjugates)
	outside := fmt.Errorf("the argument of a trace of GF(2^%d) takes values outside that field", from)

	if to == 1 {
		k = nil
	}
	return b.mapped(argument, k, 1, func(value uint32) uint32 {
		if conjugateOf(value) != value {
			b.fault = outside
			return 0
		}
		return traceOf(value)
	})
}

// tabulate returns the function whose values the part gives.
func (b *bivariate) tabulate(whole part) (*boolfn.Func, error) {
	f := boolfn.New(b.degree())
	words := f.Words()
	values := make([]uint32, min(blockSize, 1<<f.N()))
	for first := uint32(0); first < 1<<f.N(); first += blockSize {
		whole.fill(first, values)
		if b.fault != nil {
			return nil, b.fault
		}
		if slices.Max(values) > 1 {
			return nil, ErrNotBoolean
		}
		for i, value := range values {
			x := first + uint32(i)
			words[x/64] |= uint64(value) << (x % 64)
		}
	}
	return f, nil
}
