package expr

import (
	"errors"
	"fmt"
	"maps"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
)

const (
	// maxDenseN is the largest n for the transform that evaluates any polynomial. It takes 2^(n+3) bytes.
	maxDenseN = 25

	// maxTraceSteps bounds 2^n times the number of traces that are evaluated one by one.
	maxTraceSteps = 1 << 33
)

// ErrNotBoolean is the error of a polynomial with values outside GF(2).
var ErrNotBoolean = errors.New("the polynomial takes values other than 0 and 1")

// A Term is Coefficient·x^Exponent, with both below 2^n.
type Term struct{ Exponent, Coefficient uint32 }

// Values returns those of the sum of the terms, at every element of k.
func Values(k *field.Field, terms []Term) ([]uint32, error) {
	if k.N() > maxDenseN {
		return nil, fmt.Errorf("the polynomial has %d terms, too many to evaluate past n = %d", len(terms), maxDenseN)
	}
	values := make([]uint32, k.Order()+1)
	for _, term := range terms {
		values[term.Exponent] ^= term.Coefficient
	}
	k.Evaluate(values)
	return values, nil
}

// Tabulate returns the Boolean function that is the sum of the terms.
func Tabulate(k *field.Field, terms []Term) (*boolfn.Func, error) {
	// A trace has up to n terms, and the transform costs about as much as 16n traces.
	n := k.N()
	mostTraces := min(16*int64(n), maxTraceSteps>>n)
	if int64(len(terms)) <= mostTraces*int64(n) {
		return tabulateTraces(k, terms)
	}

	values, err := Values(k, terms)
	if err != nil {
		return nil, err
	}
	f := boolfn.New(n)
	for x, value := range values {
		if value > 1 {
			return nil, ErrNotBoolean
		}
		f.Words()[x/64] |= uint64(value) << (x % 64)
	}
	return f, nil
}

// tabulateTraces is Tabulate for few terms. It needs no memory but the table's.
//
// A polynomial is Boolean just if it equals its square. Its terms then fall into classes of conjugates
// c·x^i, c²·x^2i, …, and a class of size s is the trace of c·x^i from GF(2^s). That is tr(λc·x^i)
// for any λ whose trace to GF(2^s) is 1.
func tabulateTraces(k *field.Field, terms []Term) (*boolfn.Func, error) {
	r := ring{Field: k}
	rest := sparse{}
	for _, term := range terms {
		rest.add(term.Exponent, term.Coefficient)
	}
	if !maps.Equal(r.termwise(rest, 2), rest) {
		return nil, ErrNotBoolean
	}

	f := boolfn.New(k.N())
	if rest[0] == 1 {
		f = f.Complement()
	}
	delete(rest, 0)

	var traces []Term
	for exponent, coefficient := range rest {
		size := 0
		for i := exponent; rest[i] != 0; i = r.fold(2 * uint64(i)) {
			delete(rest, i)
			size++
		}
		traces = append(traces, Term{Exponent: exponent, Coefficient: k.Mul(coefficient, traceOne(k, size))})
	}
	addTraces(f, k, traces)
	return f, nil
}

// addTraces adds the trace of each term to f. No exponent is zero, so f(0) stays.
func addTraces(f *boolfn.Func, k *field.Field, traces []Term) {
	// The powers of a generator are taken a block at a time, so that the table is visited once for all traces.
	const blockSize = 1 << 12
	generator := primitiveElement(k)
	points := make([]uint32, min(k.Order(), blockSize))
	sums := make([]uint32, len(points))

	for first := 0; first < k.Order() && len(traces) > 0; first += len(points) {
		count := min(len(points), k.Order()-first)
		start := k.Pow(generator, first)
		for i, x := range k.Powers(start, generator, count) {
			points[i] = x
			sums[i] = 0
		}
		for _, t := range traces {
			value := k.Mul(t.Coefficient, k.Pow(start, int(t.Exponent)))
			for i, y := range k.Powers(value, k.Pow(generator, int(t.Exponent)), count) {
				sums[i] ^= y
			}
		}
		for i, x := range points[:count] {
			f.Words()[x/64] ^= uint64(k.Trace(sums[i])) << (x % 64)
		}
	}
}

// traceOne returns an element whose trace to the subfield GF(2^size) is 1.
func traceOne(k *field.Field, size int) uint32 {
	// The trace is linear and onto, so it is not zero on all of the basis.
	for x := uint32(1); ; x <<= 1 {
		var trace uint32
		conjugate := x
		for range k.N() / size {
			trace ^= conjugate
			conjugate = k.Pow(conjugate, 1<<size)
		}
		if trace != 0 {
			return k.Mul(x, k.Pow(trace, -1))
		}
	}
}

// primitiveElement returns an element whose powers are all the nonzero ones.
func primitiveElement(k *field.Field) uint32 {
	candidate := uint32(1)
	for !k.Generates(candidate) {
		candidate++
	}
	return candidate
}
