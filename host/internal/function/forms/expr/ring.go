package expr

import (
	"fmt"
	"maps"
	"math/big"
	"math/bits"

	"polarsearch/core/field"
)

// maxFieldWork is the most terms that multiplying out over a field may handle. It takes a second or so.
const maxFieldWork = 1 << 22

var errHugeOverField = fmt.Errorf("the expression is too large to multiply out: over a field the limits are "+
	"%d terms in a sum or a product, and %d in all", MaxTerms, maxFieldWork)

// A sparse polynomial maps each exponent, from 0 to 2^n − 1, to its coefficient. None of these is zero.
// Two such polynomials are equal just if they are the same function.
type sparse map[uint32]uint32

func (s sparse) add(exponent, coefficient uint32) {
	s[exponent] ^= coefficient
	if s[exponent] == 0 {
		delete(s, exponent)
	}
}

// A ring computes with polynomials as functions on its field, and refuses each step that would pass a limit.
type ring struct {
	*field.Field
	work int64
}

func (r *ring) spend(terms int64) error {
	r.work += terms
	if terms > MaxTerms || r.work > maxFieldWork {
		return errHugeOverField
	}
	return nil
}

// fold returns the exponent below 2^n that gives the same function. A positive one stays so, since 0^0 is 1.
func (r *ring) fold(exponent uint64) uint32 {
	if exponent == 0 {
		return 0
	}
	return uint32((exponent-1)%uint64(r.Order())) + 1
}

func (r *ring) addTo(total, s sparse) error {
	if err := r.spend(int64(len(s))); err != nil {
		return err
	}
	for exponent, coefficient := range s {
		total.add(exponent, coefficient)
	}
	if len(total) > MaxTerms {
		return errHugeOverField
	}
	return nil
}

func (r *ring) multiply(a, b sparse) (sparse, error) {
	if err := r.spend(int64(len(a)) * int64(len(b))); err != nil {
		return nil, err
	}
	product := sparse{}
	for i, c := range a {
		for j, d := range b {
			product.add(r.fold(uint64(i+j)), r.Mul(c, d))
		}
	}
	return product, nil
}

// termwise raises each term to a positive power. That is the power of s if s has one term, or the power is one of 2.
func (r *ring) termwise(s sparse, power uint32) sparse {
	raised := make(sparse, len(s))
	for exponent, coefficient := range s {
		raised[r.fold(uint64(exponent)*uint64(power))] = r.Pow(coefficient, int(power))
	}
	return raised
}

// power returns s to any whole power, where 1/0 is 0.
func (r *ring) power(s sparse, exponent *big.Int) (sparse, error) {
	power := sparse{0: 1}
	if exponent.Sign() == 0 {
		return power, nil
	}
	order := int64(r.Order())
	remainder := new(big.Int).Mod(exponent, big.NewInt(order)).Int64()
	rest := r.fold(uint64(remainder + order))
	if len(s) <= 1 {
		return r.termwise(s, rest), nil
	}

	// The power is a product with one factor for each bit of the exponent, and each has as many terms as s.
	mostTerms := int64(1)
	for range bits.OnesCount32(rest) {
		mostTerms = min(mostTerms*int64(len(s)), order+1)
	}
	if mostTerms > MaxTerms {
		return nil, errHugeOverField
	}

	for ; rest != 0; rest >>= 1 {
		if rest&1 == 1 {
			var err error
			power, err = r.multiply(power, s)
			if err != nil {
				return nil, err
			}
		}
		if err := r.spend(int64(len(s))); err != nil {
			return nil, err
		}
		s = r.termwise(s, 2)
	}
	return power, nil
}

// traceOf returns the trace of s from GF(2^from) to GF(2^to).
func (r *ring) traceOf(s sparse, from, to int) (sparse, error) {
	if r.N()%from != 0 || from%to != 0 {
		return nil, fmt.Errorf("GF(2^%d) has no trace from GF(2^%d) to GF(2^%d)", r.N(), from, to)
	}

	total := sparse{}
	conjugate := s
	for range from / to {
		if err := r.addTo(total, conjugate); err != nil {
			return nil, err
		}
		conjugate = r.termwise(conjugate, 1<<to)
	}
	if inSubfield := maps.Equal(conjugate, s); !inSubfield {
		return nil, fmt.Errorf("this is the trace of GF(2^%d), but its argument takes values outside that field", from)
	}
	return total, nil
}
