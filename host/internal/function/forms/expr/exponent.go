package expr

import (
	"math/big"
)

// maxExponentBits bounds every number within an exponent.
const maxExponentBits = 256

// An exponentParser reads whole numbers in this grammar:
//
//	exponent = [ "-" ] atom
//	atom     = number | "n" | "(" sum ")"
//	sum      = product { ( "+" | "-" ) product }
//	product  = power { ( "*" | "/" ) power | power }
//	power    = exponent [ "^" power ]
type exponentParser struct {
	*lexer
	// n is the value of the letter n, or zero if it has none.
	n int
}

// exponent reads what follows the sign of a power.
func (l *lexer) exponent(n int) (*big.Int, error) { return exponentParser{lexer: l, n: n}.signed() }

func (p exponentParser) signed() (*big.Int, error) {
	if !p.atMinus() {
		return p.atom()
	}
	if err := p.advance(); err != nil {
		return nil, err
	}
	value, err := p.atom()
	if err != nil {
		return nil, err
	}
	return value.Neg(value), nil
}

func (p exponentParser) atom() (*big.Int, error) {
	if p.kind == open {
		return bracketed(p.lexer, p.sum)
	}
	if isN := p.kind == name && p.stem == "n" && p.index == noIndex; isN && p.n != 0 {
		return big.NewInt(int64(p.n)), p.advance()
	}
	if p.kind == number {
		if value, ok := new(big.Int).SetString(string(p.digits), 10); ok {
			return value, p.advance()
		}
	}
	return nil, p.stray("an exponent is made of decimal numbers, as in x^7 or x^(2^3 + 1)")
}

func (p exponentParser) sum() (*big.Int, error) {
	total, err := p.product()
	if err != nil {
		return nil, err
	}
	for p.kind == plus && (p.first == '+' || p.atMinus()) {
		subtract := p.atMinus()
		if err := p.advance(); err != nil {
			return nil, err
		}
		term, err := p.product()
		if err != nil {
			return nil, err
		}
		if subtract {
			term.Neg(term)
		}
		total.Add(total, term)
	}
	return total, nil
}

func (p exponentParser) product() (*big.Int, error) {
	total, err := p.power()
	if err != nil {
		return nil, err
	}
	for p.kind == times || p.atMark('/') || p.kind == open || p.kind == name {
		operator := p.token
		if p.kind == times || p.kind == mark {
			if err := p.advance(); err != nil {
				return nil, err
			}
		}
		factor, err := p.power()
		if err != nil {
			return nil, err
		}

		switch {
		case operator.kind != mark:
			total.Mul(total, factor)
		case factor.Sign() == 0 || new(big.Int).Rem(total, factor).Sign() != 0:
			return nil, operator.Errorf("%s/%s is no whole number", total, factor)
		default:
			total.Quo(total, factor)
		}
		if total.BitLen() > maxExponentBits {
			return nil, operator.Errorf("this exponent has over %d bits, which is the limit", maxExponentBits)
		}
	}
	return total, nil
}

func (p exponentParser) power() (*big.Int, error) {
	// The sign of -2^2 belongs to the power, and not to its base.
	negative := p.atMinus()
	base, err := p.signed()
	if err != nil {
		return nil, err
	}
	if p.kind != caret && p.kind != raise {
		return base, nil
	}
	if negative {
		base.Neg(base)
	}

	operator := p.Position
	if err := p.descend(); err != nil {
		return nil, err
	}
	exponent, err := p.power()
	if err != nil {
		return nil, err
	}
	p.depth--

	leastBits := new(big.Int).Mul(exponent, big.NewInt(int64(base.BitLen()-1)))
	if exponent.Sign() < 0 || leastBits.Cmp(big.NewInt(maxExponentBits)) >= 0 {
		return nil, operator.Errorf("this power is no whole number of up to %d bits, which is the limit",
			maxExponentBits)
	}
	base.Exp(base, exponent, nil)
	if negative {
		base.Neg(base)
	}
	return base, nil
}
