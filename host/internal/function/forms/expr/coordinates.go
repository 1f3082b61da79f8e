package expr

import (
	"slices"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// Limits bound the coordinates of an S-box.
type Limits struct{ Inputs, Outputs int }

// ReadCoordinates reads the rest of the input as two or more Boolean expressions in the same variables.
// The first has had the given label, if that is not empty. Labels with indices give the order of the result.
func ReadCoordinates(s *scan.Scanner, o Options, firstLabel string, most Limits) (Result, error) {
	return inBothOrders(s, o, func(p *booleanParser) (Result, error) {
		p.several = true
		all, err := p.coordinates(labelOf(firstLabel), most.Outputs)
		if err != nil {
			return Result{}, err
		}
		totals, err := p.inOrder(all)
		if err != nil {
			return Result{}, err
		}
		return p.result(totals, most.Inputs)
	})
}

// A coordinate is the expression of one output bit. Its label has no stem if there is none.
type coordinate struct {
	scan.Position
	label Variable
	total *accumulator
}

// labelOf returns the last name of a label, before any list of variables.
func labelOf(written string) (label Variable) {
	l := &lexer{in: scan.NewLine([]byte(written), 1)}
	for l.advance() == nil && l.kind != end && l.kind != other && l.kind != open {
		if l.kind == name {
			label = variableOf(&l.token)
		}
	}
	return label
}

// afterLabel matches what follows the name in a label such as "y1 =" or "S_1(x) :=".
var afterLabel = lazy.Regexp(`^( *(\([^()\n]*\))? *(&? *:?=|:))[^=]`)

func (p *booleanParser) coordinates(label Variable, most int) ([]coordinate, error) {
	const longestLabel = 200
	if err := p.advance(); err != nil {
		return nil, err
	}
	var all []coordinate
	for p.kind != end {
		next := coordinate{Position: p.Position, label: label, total: &accumulator{}}
		label = Variable{}
		if len(all) == most {
			return nil, p.Errorf("there are over %d output bits, which is the limit", most)
		}
		if match := afterLabel().FindStringSubmatch(p.in.Rest(longestLabel)); match != nil && p.kind == name {
			next.label = variableOf(&p.token)
			p.in.Skip(match[1])
			if err := p.advance(); err != nil {
				return nil, err
			}
		}

		if _, err := p.conditional(next.total); err != nil {
			return nil, err
		}
		all = append(all, next)
		if err := p.endCoordinate(); err != nil {
			return nil, err
		}
	}
	if len(all) < 2 {
		return nil, p.Errorf("this is one Boolean function; leave out --component")
	}
	return all, nil
}

// endCoordinate passes over the mark that ends an expression, unless a line break does.
func (p *booleanParser) endCoordinate() error {
	switch {
	case p.atMark(';') || p.atMark(',') || p.atMark('.'):
		return p.advance()
	case p.kind == end || p.newLine:
		return nil
	}
	return p.stray("expected an operator such as + or *, or a new line")
}

// inOrder returns the sums of the coordinates, from the lowest output bit.
func (p *booleanParser) inOrder(all []coordinate) ([]*accumulator, error) {
	first := all[0].label
	for _, c := range all {
		// A program's later lines would use the new value, and not the input.
		if p.occurs(c.label) {
			return nil, c.Errorf("%s is both an output and a variable; write each output in the inputs alone", c.label)
		}
		sameStem := c.label.Stem == first.Stem
		bothLetters := c.label.IsLetter() && first.IsLetter()
		if !sameStem && !bothLetters {
			return nil, c.Errorf("name the outputs alike, as y0, y1, …, or name none of them")
		}
	}

	if hasIndices := first.Stem != "" && !first.IsLetter(); hasIndices {
		slices.SortStableFunc(all, func(a, b coordinate) int { return a.label.index - b.label.index })
		lowest := min(all[0].label.index, 1)
		for i, c := range all {
			if c.label.index != lowest+i {
				return nil, c.Errorf("%s is out of line: the outputs count from 0 or 1, with no gap or repeat", c.label)
			}
		}
	}

	var totals []*accumulator
	for _, c := range all {
		totals = append(totals, c.total)
	}
	return totals, nil
}

// occurs reports whether x is one of the variables so far.
func (v *variables) occurs(x Variable) bool {
	if v.named != nil {
		_, found := v.named[x]
		return found
	}
	inRange := x.index >= v.firstIndex() && x.index <= v.lastIndex()
	return x.Stem != "" && x.Stem == v.firstName.stem && inRange && v.used>>(x.index-v.firstIndex())&1 == 1
}
