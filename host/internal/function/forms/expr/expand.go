package expr

import (
	"fmt"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
)

const (
	// MaxTerms is the most terms that a bracket or a product may have, once multiplied out.
	MaxTerms = 1 << 20

	// maxWork is the most terms that all multiplying out may handle. It takes a second or so.
	maxWork = 1 << 25
)

var errHuge = fmt.Errorf("the expression is too large to multiply out: the limits are %d terms in a bracket or "+
	"a product, and %d in all; give the function as a table, or as a plain sum of products", MaxTerms, maxWork)

// A polynomial lists its monomials in rising order. Bit i of a monomial stands for variable i.
type polynomial []uint32

// one is the monomial with no variable.
const one = 0

func (p polynomial) isVariable() bool { return len(p) == 1 && bits.OnesCount32(p[0]) == 1 }

// negate returns p + 1.
func negate(p polynomial) polynomial {
	if len(p) > 0 && p[0] == one {
		return p[1:]
	}
	return slices.Concat(polynomial{one}, p)
}

// An accumulator is a sum of monomials.
type accumulator struct {
	// A sum lists its terms, and these may repeat. The outermost one is unbounded: once it is long it becomes
	// dense, so that any number of terms can stream into it. Bit u%64 of words[u/64] is then the coefficient
	// of the monomial u.
	unbounded bool
	words     []uint64
	terms     []uint32
}

func (a *accumulator) add(monomial uint32) {
	const mostListed = 1 << 10
	if a.words == nil && (!a.unbounded || len(a.terms) < mostListed) {
		a.terms = append(a.terms, monomial)
		return
	}
	if a.words == nil {
		listed := a.terms
		a.terms = nil
		a.words = make([]uint64, 1)
		a.addAll(listed)
	}

	word := int(monomial / 64)
	if missing := word + 1 - len(a.words); missing > 0 {
		a.words = append(a.words, make([]uint64, missing)...)
	}
	a.words[word] ^= 1 << (monomial % 64)
}

func (a *accumulator) addAll(terms []uint32) {
	for _, term := range terms {
		a.add(term)
	}
}

// take returns the sum so far, and leaves zero in its place.
func (a *accumulator) take() polynomial {
	sum := a.polynomial()
	*a = accumulator{unbounded: a.unbounded}
	return sum
}

// size returns how many steps polynomial takes.
func (a *accumulator) size() int {
	size := len(a.terms) + len(a.words)/64
	for _, word := range a.words {
		size += bits.OnesCount64(word)
	}
	return size
}

// polynomial returns the sum so far.
func (a *accumulator) polynomial() polynomial {
	if a.words == nil {
		a.terms = cancel(a.terms)
		return slices.Clone(a.terms)
	}
	var p polynomial
	for i, word := range a.words {
		for ; word != 0; word &= word - 1 {
			p = append(p, uint32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return p
}

// cancel sorts terms in place, and drops each pair of equal ones.
func cancel(terms []uint32) polynomial {
	slices.Sort(terms)
	kept := terms[:0]
	for _, term := range terms {
		if last := len(kept) - 1; last >= 0 && kept[last] == term {
			kept = kept[:last]
		} else {
			kept = append(kept, term)
		}
	}
	return kept
}

// An expander multiplies polynomials, and refuses each step that would pass a limit before it takes it.
type expander struct{ work int }

func (e *expander) spend(terms int) error {
	e.work += terms
	if terms > MaxTerms || e.work > maxWork {
		return errHuge
	}
	return nil
}

// addProduct adds the monomial times all the sums to total.
func (e *expander) addProduct(total *accumulator, monomial uint32, sums []polynomial) error {
	if len(sums) > 1 && mostTerms(sums) > MaxTerms {
		return errHuge
	}
	product := polynomial{monomial}
	for _, sum := range sums {
		var err error
		product, err = e.multiply(product, sum)
		if err != nil {
			return err
		}
	}

	total.addAll(product)
	return nil
}

// mostTerms bounds the terms in a product, by the sizes of its factors and by the number of their variables.
func mostTerms(factors []polynomial) int64 {
	var variables uint32
	bound := int64(1)
	for _, factor := range factors {
		for _, monomial := range factor {
			variables |= monomial
		}
		bound = min(bound*int64(len(factor)), 1<<boolfn.MaxN)
	}
	return min(bound, 1<<bits.OnesCount32(variables))
}

// A joiner replaces total by the value of an operator on it and right.
type joiner func(total *accumulator, right polynomial) error

// addOr replaces total by total ∨ right, which is total + right + total·right.
func (e *expander) addOr(total *accumulator, right polynomial) error {
	if err := e.spend(total.size()); err != nil {
		return err
	}
	both, err := e.multiply(total.polynomial(), right)
	if err != nil {
		return err
	}
	total.addAll(right)
	total.addAll(both)
	return nil
}

// multiplyInto replaces total by total·right.
func (e *expander) multiplyInto(total *accumulator, right polynomial) error {
	product, err := e.multiply(total.take(), right)
	total.addAll(product)
	return err
}

// choose returns the function that is a where the condition is 1, and else b. That is b + condition·(a + b).
func (e *expander) choose(condition, a, b polynomial) (polynomial, error) {
	if err := e.spend(len(a) + len(b)); err != nil {
		return nil, err
	}
	change, err := e.multiply(condition, cancel(slices.Concat(a, b)))
	return cancel(slices.Concat(b, change)), err
}

// multiply returns a·b, by terms or by truth tables, whichever is less work.
func (e *expander) multiply(a, b polynomial) (polynomial, error) {
	if len(a) == 0 || len(b) == 0 {
		return nil, nil
	}
	n := max(bits.Len32(a[len(a)-1]|b[len(b)-1]), 1)
	if pairs := int64(len(a)) * int64(len(b)); pairs <= 1<<n {
		if err := e.spend(int(pairs)); err != nil {
			return nil, err
		}
		return multiplyTerms(a, b), nil
	}

	if err := e.spend(1 << n); err != nil {
		return nil, err
	}
	product := tableOf(a, n).Mul(tableOf(b, n))
	return slices.Collect(product.ANF().Support()), nil
}

func multiplyTerms(a, b polynomial) polynomial {
	terms := make([]uint32, 0, len(a)*len(b))
	for _, v := range b {
		for _, u := range a {
			terms = append(terms, u|v)
		}
	}
	return cancel(terms)
}

// tableOf returns the function of n variables whose ANF is p.
func tableOf(p polynomial, n int) *boolfn.Func {
	anf := boolfn.New(n)
	for _, monomial := range p {
		anf.Flip(monomial)
	}
	return anf.ANF()
}
