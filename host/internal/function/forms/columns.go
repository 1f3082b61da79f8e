package forms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/heading"
	"polarsearch/host/internal/sys/lazy"
)

// This file finds the function in a sheet: which column has the values, and which have the inputs.

var (
	// valueName matches the usual names for the column of a function's values, and inputName for that of its inputs.
	valueName = lazy.Regexp(`(?i)^(f|y|out|output|value|result|.*[)])$`)
	inputName = lazy.Regexp(`(?i)^(x|i|in|input|index)$`)
)

// A bitColumn is one bit of each cell in a column.
type bitColumn struct {
	*column
	digit int
	// signs is set if the cells are 1 and −1.
	signs bool
}

func (b bitColumn) at(row int) uint32 {
	bit := uint32(b.bits.at(row*b.width + b.digit))
	if b.signs {
		return bit ^ 1
	}
	return bit
}

// bitsOf returns a bitColumn for each digit of the columns, in the order in which they are written.
func bitsOf(columns []*column) (bits []bitColumn, err error) {
	for _, col := range columns {
		if err := col.checkBits(col.hasSigns()); err != nil {
			return nil, err
		}
		for digit := range col.width {
			bits = append(bits, bitColumn{column: col, digit: digit, signs: col.hasSigns()})
		}
	}
	return bits, nil
}

// An inputSource gives the input of each row.
type inputSource struct {
	of func(row int) uint32
	// columns are those that it comes from, and words say how.
	columns []*column
	words   string
}

// function returns the function whose inputs and values the sheet has. Its names stood on the given line.
func (h *sheet) function(in *input, namesLine int) (*parsed, error) {
	if h.rows() < 2 {
		return nil, h.last.Errorf("%s, but the table ends here after one row", rowHas)
	}
	value, others, err := h.valueColumn(in)
	if err != nil {
		return nil, err
	}
	source, err := h.inputs(others)
	if err != nil {
		return nil, err
	}
	f, err := h.tabulate(source, value)
	if err != nil {
		return nil, err
	}

	values := "bits"
	if value.signs {
		values = signsWords
	}
	p := parsedFunction(f, "rows of an input and its value"+source.words+", as "+values)
	for _, col := range h.columns {
		if col == value.column || slices.Contains(source.columns, col) {
			continue
		}
		p.PassedOver = append(p.PassedOver, Aside{Line: namesLine, Kind: "column", Text: col.name})
		if col.notBits == nil && h.rows() > 2 {
			p.warn("the values are read from %q, and %q is passed over, though it has bits too", value.name, col.name)
		}
	}
	return p, nil
}

// valueColumn returns the bits that are the function's values, and the other columns.
func (h *sheet) valueColumn(in *input) (value bitColumn, others []*column, err error) {
	at := len(h.columns) - 1
	if h.named {
		at = h.valueByName()
	}
	col := h.columns[at]
	others = slices.Delete(slices.Clone(h.columns), at, at+1)

	// A column of ones holds signs if the inputs do.
	amongSigns := slices.ContainsFunc(others, (*column).hasSigns) && col.zero.Line == 0
	signs := col.hasSigns() || in.Form == Signs || amongSigns
	if err := col.checkBits(signs); err != nil {
		return bitColumn{}, nil, err
	}
	if col.hasSigns() && !in.isGuessed() && in.Form != Signs {
		return bitColumn{}, nil, col.negative.Errorf("-1 is a sign, but --input says %s", in.Form)
	}
	if col.width > 1 && len(others) > 0 {
		return bitColumn{}, nil, h.placeOf(0).Errorf("%s, but this value has %d bits", rowHas, col.width)
	}

	// A row that is one run of bits has its value last, and its input in the digits before.
	if len(others) == 0 {
		others = h.columns
	}
	return bitColumn{column: col, digit: col.width - 1, signs: signs}, others, nil
}

// valueByName returns the place of the column of values: the last or the first if it has a value's name, or else
// one between them that has, or the only one that is named unlike the variables, or the last that has bits.
func (h *sheet) valueByName() int {
	var candidates []int
	for i, col := range h.columns {
		if col.isMostlyBits() || valueName().MatchString(col.name) {
			candidates = append(candidates, i)
		}
	}
	if len(candidates) == 0 {
		return len(h.columns) - 1
	}

	last := candidates[len(candidates)-1]
	for _, i := range slices.Concat([]int{last}, candidates) {
		if valueName().MatchString(h.columns[i].name) && (i == last || !h.continuesAlphabet(i)) {
			return i
		}
	}
	lastStem, _, isIndexed := heading.SplitName(h.columns[last].name)
	unlike := slices.DeleteFunc(candidates, func(i int) bool {
		stem, _, _ := heading.SplitName(h.columns[i].name)
		return stem == lastStem
	})
	if isIndexed && len(unlike) == 1 && len(h.columns) > 2 {
		return unlike[0]
	}
	return last
}

// continuesAlphabet reports whether a column's name is the letter after another's, as f is among a, b, …, g.
func (h *sheet) continuesAlphabet(i int) bool {
	name := h.columns[i].name
	return i > 0 && len(name) == 1 && h.columns[i-1].name == string(rune(name[0]-1))
}

// inputs finds them in the columns of bits, or else in one of numbers.
func (h *sheet) inputs(others []*column) (inputSource, error) {
	n := log2Up(h.rows())
	bitColumns := slices.DeleteFunc(slices.Clone(others), func(col *column) bool { return !col.isMostlyBits() })
	variables := slices.DeleteFunc(slices.Clone(bitColumns), func(col *column) bool { return !isVariable(col.name) })
	if len(variables) == n && n > 1 {
		bitColumns = variables
	}

	numbered := slices.DeleteFunc(slices.Clone(others), func(col *column) bool { return col.isMostlyBits() })
	named := slices.IndexFunc(numbered, func(col *column) bool { return inputName().MatchString(col.name) })
	switch {
	case named >= 0 && len(bitColumns) < n:
		return h.numberedInputs(numbered[named])
	case len(bitColumns) > 0:
		return h.bitInputs(bitColumns)
	}

	// Of several columns of numbers, nothing shows which has the inputs.
	whole := slices.DeleteFunc(slices.Clone(numbered), func(col *column) bool { return col.notNumber != nil })
	if len(whole) > 1 {
		return inputSource{}, h.placeOf(0).Errorf("both %q and %q could have the inputs; name the right one x or input",
			whole[0].name, whole[1].name)
	}
	return h.numberedInputs(append(whole, numbered...)[0])
}

func isVariable(name string) bool {
	_, _, isIndexed := heading.SplitName(name)
	return isIndexed || len(name) == 1
}

// numberedInputs takes the numbers of a column for the inputs.
func (h *sheet) numberedInputs(col *column) (inputSource, error) {
	if col.notNumber != nil {
		return inputSource{}, col.notNumber
	}
	source := inputSource{of: col.number, columns: []*column{col}}

	// R and spreadsheets count rows from 1.
	lowest, highest := col.number(0), col.number(h.rows()-1)
	if col.numbers != nil {
		lowest, highest = slices.Min(col.numbers), slices.Max(col.numbers)
	}
	if lowest == 1 && int(highest) == h.rows() && isPowerOfTwo(h.rows()) {
		source.of = func(row int) uint32 { return col.number(row) - 1 }
		source.words = ", with f(0) in row 1"
	}
	return source, nil
}

// bitInputs takes the bits of the columns for those of the inputs.
func (h *sheet) bitInputs(columns []*column) (inputSource, error) {
	bits, err := bitsOf(columns)
	if err != nil {
		return inputSource{}, err
	}
	if isOneRun := len(h.columns) == 1; isOneRun {
		bits = bits[:len(bits)-1]
	}
	if k := len(bits); k > boolfn.MaxN || h.rows() != 1<<k {
		return inputSource{}, h.last.Errorf("the table ends here with %d rows, but %d input columns and a value "+
			"take 2^%[2]d", h.rows(), k)
	}

	inputOf := func(row int) (x uint32) {
		for i := range bits {
			x |= bits[i].at(row) << i
		}
		return x
	}
	// Without names that order them, the bits are a binary number, unless the first changes fastest.
	if !h.sortByName(bits) && !h.counts(inputOf) {
		slices.Reverse(bits)
	}
	h.inOrder = len(h.columns) == 1 && h.counts(inputOf)

	before := 0
	for _, col := range h.columns[:slices.Index(h.columns, bits[0].column)] {
		before += max(col.width, 1)
	}
	words := fmt.Sprintf(", with x0 in column %d", before+bits[0].digit+1)
	return inputSource{of: inputOf, columns: columns, words: words}, nil
}

// counts reports whether the rows have the inputs 0, 1, 2, … in that order.
func (h *sheet) counts(inputOf func(row int) uint32) bool {
	for row := range h.rows() {
		if inputOf(row) != uint32(row) {
			return false
		}
	}
	return true
}

// sortByName orders bits as an ANF orders its variables, and reports whether their names give an order.
// After a first column of values, the rows are no binary numbers with a value at the end, so any names do.
func (h *sheet) sortByName(bits []bitColumn) bool {
	afterValues := valueName().MatchString(h.columns[0].name) && h.columns[0] != bits[0].column
	givesNoOrder := func(b bitColumn) bool { return b.width > 1 || (!afterValues && !isVariable(b.name)) }
	if slices.ContainsFunc(bits, givesNoOrder) {
		return false
	}
	slices.SortStableFunc(bits, func(a, b bitColumn) int {
		aStem, aIndex, _ := heading.SplitName(a.name)
		bStem, bIndex, _ := heading.SplitName(b.name)
		return cmp.Or(strings.Compare(cmp.Or(aStem, a.name), cmp.Or(bStem, b.name)), aIndex-bIndex)
	})
	return true
}

// tabulate returns the function that has each row's value at its input.
func (h *sheet) tabulate(source inputSource, value bitColumn) (*boolfn.Func, error) {
	n := max(log2Up(h.rows()), 1)
	f := boolfn.New(n)
	seen := boolfn.New(n)
	for row := range h.rows() {
		x := source.of(row)
		if x >= 1<<n {
			continue
		}
		if seen.At(x) == 1 {
			return nil, h.placeOf(row).Errorf("%s, but this input has a row already", rowHas)
		}
		seen.Flip(x)
		f.Words()[x/64] |= uint64(value.at(row)) << (x % 64)
	}
	for x := range seen.Complement().Support() {
		return nil, h.last.Errorf("%s, but the table ends here with no row for input %d", rowHas, x)
	}
	return f, nil
}
