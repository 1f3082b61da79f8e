package forms

import (
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
)

const signsWords = "signs, with 1 for 0 and −1 for 1"

// parseSigns reads values that are 1 and −1.
func parseSigns(in *input) (*parsed, error) {
	r := cells.NewReader(in.s)
	var g valueGrid
	anyNegative := false
	err := r.Each(func(c *cells.Cell) error {
		c.AsDecimal()
		if !c.IsValue() || c.Digits[0] != '1' {
			if !anyNegative && in.isGuessed() {
				return errUnlike
			}
			return c.Errorf("signs are 1 and -1, and %s is neither", c)
		}

		var value uint64
		if c.Negative {
			anyNegative = true
			value = 1
		}
		g.values.put(g.count, value)
		g.add(c)
		return g.check(in)
	})
	if err != nil {
		return nil, err
	}
	if !anyNegative && in.isGuessed() && g.count == 1 {
		return nil, errUnlike
	}
	p, err := g.function(in, r, signsWords+", f(0) first")
	if err != nil {
		return nil, err
	}
	p.unlikely = !anyNegative && in.hasExtension(".hex")
	return p, nil
}

// parseSignString reads a table such as "+++-".
func parseSignString(in *input) (*parsed, error) {
	s := in.s
	var g valueGrid
	for ; s.C != scan.End; s.Next() {
		switch s.C {
		case ' ', ',':
			continue
		case '\n':
			g.endRow()
			continue
		case '+':
			g.values.put(g.count, 0)
		case '-', '−':
			g.values.put(g.count, 1)
		default:
			if g.count < 2 {
				return nil, errUnlike
			}
			return nil, s.Stray("a string of signs has only + and -")
		}

		g.count++
		g.last = s.Position
		if err := g.check(in); err != nil {
			return nil, err
		}
	}
	if g.count == 0 {
		return nil, errUnlike
	}
	g.endRow()
	return g.joined(in, "signs, with + for 0 and − for 1, f(0) first")
}
