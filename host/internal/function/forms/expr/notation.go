package expr

import (
	"cmp"
	"slices"

	"polarsearch/host/internal/function/forms/scan"
)

// An operators is a set of the ways in which they are written.
type operators uint

const (
	// arithmeticPlus is + or −, and otherPlus any other XOR but ^.
	arithmeticPlus operators = 1 << iota
	otherPlus
	star
	// These are &, ^ and |.
	bitAnd
	bitXor
	bitOr
	// These are && and || or their words, and the word not.
	logicalAnd
	logicalOr
	logicalNot
	comparison

	bitwise = bitAnd | bitXor | bitOr
)

func (set operators) has(some operators) bool { return set&some != 0 }

// operatorOf returns the set of the one operator that the token is, which is empty for one that no program has.
func operatorOf(t *token) operators {
	if t.word != "" {
		switch t.word {
		case "&&", "and":
			return logicalAnd
		case "||", "or":
			return logicalOr
		case "not":
			return logicalNot
		}
	}
	switch {
	case t.first == '*':
		return star
	case t.first == '+' || t.first == '-':
		return arithmeticPlus
	case t.kind == plus:
		return otherPlus
	case t.kind == equality:
		return comparison
	case t.first == '&':
		return bitAnd
	case t.first == '^':
		return bitXor
	case t.first == '|':
		return bitOr
	}
	return 0
}

// A notation is what a parser notes of how an expression is written. Algebra, circuits and programs use the same
// signs in different ways, and this tells where an expression has a second reading.
type notation struct {
	// level holds the operators so far that no bracket sets apart from the current token.
	level operators

	// anyOperator is set once there was one other than a minus, which also sets digits apart. anyMinus is for that.
	anyOperator, anyMinus bool
	// beginsWithOperator is set if a term is missing at the start.
	beginsWithOperator bool
	// beginsAsNumber is set if a prefix such as 0x comes before any variable.
	beginsAsNumber bool
	// algebraic is set once there was a sum or a product that C would not write so.
	algebraic bool
	// plainPlus is set once there was a +, and negated once there was a NOT as circuit designers write it.
	plainPlus, negated bool
	// compares is set once there was a comparison, and anyLogical once there was &&, || or one of their words.
	compares, anyLogical bool

	// Each of these is the first place of its kind, or zero.
	// caretBit is that of a ^0 or ^1, which is XOR in C, and a power in algebra.
	caretBit scan.Position
	// orderMatters is that of a part in which C and Python may bind a logical operator in another order.
	orderMatters scan.Position

	// doubts holds the first place of each second reading, with its warning.
	doubts []doubt
}

type doubt struct {
	scan.Position
	warning string
}

const (
	wideDoubt = "~ is read as NOT and + as XOR, but in C and Python they give numbers other than 0 and 1, " +
		"which this operator takes for true; write ! or `not` for NOT, and ^ for XOR"
	chainDoubt      = "comparisons in a row are read from the left, as in C, but Python takes each pair; write brackets"
	comparisonDoubt = "&, ^ and | are read as binding tighter than a comparison, as in Python, " +
		"but in C they bind more loosely; write brackets"
	prefixDoubt = "0x is read as 0 times a variable; if it begins a constant, write that as 0 or 1"
	plusDoubt   = "& is read as binding tighter than +, but in C and Python it binds more loosely; write brackets, " +
		"or * for AND"
)

// doubt notes a second reading, unless one of its kind is known.
func (n *notation) doubt(at scan.Position, warning string) {
	if !slices.ContainsFunc(n.doubts, func(d doubt) bool { return d.warning == warning }) {
		n.doubts = append(n.doubts, doubt{Position: at, warning: warning})
	}
}

// note takes an operator.
func (n *notation) note(t *token) {
	n.level |= operatorOf(t)
	if t.first == '-' || t.first == '−' {
		n.anyMinus = true
	} else {
		n.anyOperator = true
	}
}

// noteTimes is note for a sign of multiplication, which begins with the given character.
func (n *notation) noteTimes(sign operators, first rune) {
	n.level |= sign
	n.anyOperator = true
	n.algebraic = n.algebraic || first != '&'
}

// judgeLevel looks at the operators of a part that has no brackets, and began at the given place.
func (n *notation) judgeLevel(start scan.Position) {
	level := n.level
	if level.has(comparison) && level.has(bitwise) {
		n.doubt(start, comparisonDoubt)
	}
	if level.has(bitAnd) && level.has(arithmeticPlus) {
		n.doubt(start, plusDoubt)
	}

	const looserThanAnd = arithmeticPlus | bitXor | bitOr | comparison
	mixesAnd := level.has(logicalAnd) && level.has(looserThanAnd)
	mixesOr := level.has(logicalOr) && level.has(comparison)
	mixesNot := level.has(logicalNot) && level.has(looserThanAnd|bitAnd|star)
	if mixesAnd || mixesOr || mixesNot {
		n.orderMatters = cmp.Or(n.orderMatters, start)
	}
	n.anyLogical = n.anyLogical || level.has(logicalAnd|logicalOr|logicalNot)
}

// warnings returns one for each second reading of the notation.
func (p *booleanParser) warnings() (warnings []string) {
	for _, d := range p.doubts {
		warnings = append(warnings, d.Errorf("%s", d.warning).Error())
	}
	if p.plainPlus && p.negated {
		warnings = append(warnings, "+ is read as XOR, but beside bars, primes, ! or ~ it often means OR; "+
			"write ⊕ for XOR, or | for OR")
	}
	if p.smallX && p.capitalX {
		warnings = append(warnings, "X and x are read as the same letter; "+
			"if they name different variables, write y for one of them")
	}
	return warnings
}
