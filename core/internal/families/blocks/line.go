package blocks

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/affine"
	"polarsearch/core/internal/search/setting"
)

// Limits on one line.
const (
	maxGroups = 4096
	maxLabel  = 200
)

// A line is one frame as it was read. Reading takes time in step with its text, however large n is.
type line struct {
	n int
	// table is the base as it was given, and base is that plus linear·x. Both are nil if they are 0 everywhere.
	table, base *boolfn.Func
	linear      uint32
	groups      []group
}

// A group is some points, and how many of them to flip.
type group struct {
	// inputs lists them point by point, and starts gives the place at which each begins, and then their end.
	// Both are nil in a group that has a side.
	inputs []uint32
	starts []int32
	// side is the base's value on a group that has every such input for a point, and else listed.
	side int
	size int
	// flips is anyFlips, or from 0 to size.
	flips int
}

const (
	listed   = -1
	anyFlips = -1
)

// sides holds the words that stand for all the inputs at which the base has a value.
var sides = []string{`"zeros"`, `"ones"`}

// A lineText is a line as JSON has it.
type lineText struct {
	Label  string
	Base   *string
	Linear int
	Groups []json.RawMessage
}

const model = `{"label": "mine", "base": "6ca0", "groups": [{"points": [3, 7, [5, 9]], "flips": 2}]}`

func readLine(n int, content []byte) (*line, error) {
	var text lineText
	fields := setting.Fields{"label": &text.Label, "base": &text.Base, "linear": &text.Linear, "groups": &text.Groups}
	if err := fields.Read(content); err != nil {
		return nil, fmt.Errorf("%w. A frame is one line such as %s", err, model)
	}

	switch length := utf8.RuneCountInString(text.Label); {
	case length > maxLabel:
		return nil, fmt.Errorf("its label has %d characters, and the limit is %d", length, maxLabel)
	case text.Groups == nil:
		return nil, fmt.Errorf(`it has no "groups". A frame is one line such as %s`, model)
	case len(text.Groups) > maxGroups:
		return nil, fmt.Errorf("it has %d groups, and the limit is %d", len(text.Groups), maxGroups)
	}

	l := &line{n: n}
	if err := l.readBase(text); err != nil {
		return nil, err
	}
	for i, given := range text.Groups {
		g, err := l.readGroup(given)
		if err != nil {
			return nil, fmt.Errorf("group %d: %w", i+1, err)
		}
		l.groups = append(l.groups, g)
	}
	return l, l.checkDisjoint()
}

func (l *line) readBase(text lineText) error {
	if text.Linear < 0 || text.Linear >= 1<<l.n {
		return fmt.Errorf("linear: %d is out of range; use 0 to %d", text.Linear, 1<<l.n-1)
	}
	if text.Base == nil || *text.Base == "0" {
		if text.Linear != 0 {
			return errors.New("linear: there is no base to add it to")
		}
		return nil
	}

	hex := strings.TrimPrefix(*text.Base, "0x")
	if digits := 1 << l.n / 4; len(hex) != digits {
		const cause = "base: it has %d digits, and a function of n = %d variables has %d; write its leading zeros too"
		return fmt.Errorf(cause, utf8.RuneCountInString(hex), l.n, digits)
	}
	table, err := boolfn.ParseHex(hex)
	if err != nil {
		return fmt.Errorf("base: %w", err)
	}
	if table.N() != l.n {
		return fmt.Errorf("base: it is a function of %d variables, and n is %d", table.N(), l.n)
	}
	if table.Weight() == 0 && text.Linear == 0 {
		return nil
	}

	l.table = table
	l.linear = uint32(text.Linear)
	l.base = table.Clone()
	affine.AddLinear(l.base, l.linear)
	return nil
}

// at returns the base's value at an input.
func (l *line) at(x uint32) int {
	if l.base == nil {
		return 0
	}
	return l.base.At(x)
}

// weight returns that of the base.
func (l *line) weight() int {
	if l.base == nil {
		return 0
	}
	return l.base.Weight()
}

func (l *line) readGroup(content json.RawMessage) (group, error) {
	var text struct{ Points, Flips json.RawMessage }
	fields := setting.Fields{"points": &text.Points, "flips": &text.Flips}
	if err := fields.Read(content); err != nil {
		return group{}, err
	}

	g := group{side: slices.Index(sides, string(text.Points))}
	switch g.side {
	case 0:
		g.size = 1<<l.n - l.weight()
	case 1:
		g.size = l.weight()
	case listed:
		if err := g.readPoints(l.n, text.Points); err != nil {
			return g, err
		}
	}
	if g.size == 0 {
		return g, errors.New("it has no point")
	}

	if string(text.Flips) == `"any"` {
		g.flips = anyFlips
		return g, nil
	}
	flips, err := strconv.Atoi(string(text.Flips))
	if err != nil || flips < 0 || flips > g.size {
		return g, fmt.Errorf(`flips: %s is not allowed; use "any", or an integer from 0 to %d`, quote(text.Flips), g.size)
	}
	g.flips = flips
	return g, nil
}

func quote(value json.RawMessage) string {
	if value == nil {
		return "none"
	}
	return fmt.Sprintf("%.40s", []byte(value))
}

// readPoints reads a list, in which each entry is an input or a list of them. The text must be valid JSON.
func (g *group) readPoints(n int, text json.RawMessage) error {
	if !bytes.HasPrefix(text, []byte("[")) {
		return fmt.Errorf(`points: %s is not allowed; use a list, "zeros" or "ones"`, quote(text))
	}

	g.starts = []int32{0}
	depth := 0
	for rest := bytes.TrimSpace(text); len(rest) > 0; rest = bytes.TrimLeft(rest, ", \t\r\n") {
		length := 1
		switch rest[0] {
		case '[':
			depth++
		case ']':
			depth--
		default:
			length = bytes.IndexAny(rest, ",] \t\r\n")
			if err := g.addInput(n, rest[:length]); err != nil {
				return fmt.Errorf("point %d: %w", g.size+1, err)
			}
		}
		endsPoint := depth == 1 && rest[0] != '['
		rest = rest[length:]

		switch {
		case depth > 2:
			return fmt.Errorf("point %d: it has a list within its list; a point is an input, or a list of inputs", g.size+1)
		case endsPoint && len(g.inputs) == int(g.starts[g.size]):
			return fmt.Errorf("point %d: it has no input", g.size+1)
		case endsPoint:
			g.starts = append(g.starts, int32(len(g.inputs)))
			g.size++
		}
	}
	return nil
}

func (g *group) addInput(n int, text []byte) error {
	x, err := strconv.Atoi(string(text))
	if err != nil || x < 0 || x >= 1<<n {
		return fmt.Errorf("%s is no input; those are the integers from 0 to %d", quote(text), 1<<n-1)
	}
	g.inputs = append(g.inputs, uint32(x))
	return nil
}

// checkDisjoint returns an error if an input is there twice.
func (l *line) checkDisjoint() error {
	var all []uint32
	var taken [2]bool
	for i, g := range l.groups {
		all = append(all, g.inputs...)
		if g.side == listed {
			continue
		}
		if taken[g.side] {
			return fmt.Errorf("group %d: an earlier group has the %s too; no input may be in two points", i+1, sides[g.side])
		}
		taken[g.side] = true
	}

	slices.Sort(all)
	for i, x := range all {
		isRepeat := i > 0 && x == all[i-1]
		if isRepeat || taken[l.at(x)] {
			return fmt.Errorf("the input %d is in %s; no input may be there twice", x, l.placesOf(x))
		}
	}
	return nil
}

// placesOf words the first two places of an input that has several.
func (l *line) placesOf(x uint32) string {
	var places []string
	for i, g := range l.groups {
		if g.side == l.at(x) {
			places = append(places, fmt.Sprintf("group %d", i+1))
		}
		for place, input := range g.inputs {
			if input == x && len(places) < 2 {
				point, _ := slices.BinarySearch(g.starts, int32(place)+1)
				places = append(places, fmt.Sprintf("point %d of group %d", point, i+1))
			}
		}
	}
	return places[0] + " and in " + places[1]
}
