package forms

import (
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
)

const termsAdvice = `for a line "i j" for each term α^j·x^i, give --input univariate and --n`

// parseTerms reads a line "i j" for each term α^j·x^i.
func parseTerms(in *input) (*parsed, error) {
	start := in.s.Position
	k, err := in.primitiveField()
	if err != nil {
		return nil, err
	}
	terms, listErr := readTerms(in, k)
	// A second header is the cause of whatever is wrong with the lines below it.
	if _, err := in.ownValueAtZero(); err != nil {
		return nil, err
	}
	if listErr != nil {
		return nil, listErr
	}

	if len(terms) == 0 && in.ownForm == "" {
		return nil, errUnlike
	}

	f, err := expr.Tabulate(k, terms)
	if err != nil {
		return nil, start.Errorf("%w", err)
	}
	return in.parsedOver(k, f, "a univariate polynomial over "+fieldWords(k)), nil
}

func readTerms(in *input, k *field.Field) (terms []expr.Term, err error) {
	const lineHas = `each line is "i j", for the term α^j·x^i`
	var seen bitSet
	var last scan.Position
	r := cells.NewReader(in.s)
	err = r.Each(func(c *cells.Cell) error {
		last = c.Position
		if isFirst := r.Count%2 == 1; isFirst != c.BeginsRow {
			return c.Errorf("%s, but here is a line of another length", lineHas)
		}
		value, ok := c.Number(10)
		if !ok || value > uint64(k.Order()) {
			return c.Errorf("%s, and for n = %d no exponent is above %d", lineHas, k.N(), k.Order())
		}
		if !c.BeginsRow {
			terms[len(terms)-1].Coefficient = k.Exp(int(value))
			return nil
		}
		if seen.has(int(value)) {
			return c.Errorf("x^%d has a line already", value)
		}
		seen.put(int(value), 1)
		terms = append(terms, expr.Term{Exponent: uint32(value)})
		return nil
	})
	if err == nil && r.Count%2 == 1 {
		return nil, last.Errorf("%s, but this one has no j", lineHas)
	}
	return terms, err
}
