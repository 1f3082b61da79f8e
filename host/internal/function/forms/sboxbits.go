package forms

import (
	"slices"

	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/heading"
)

// parseBitRows reads an S-box whose digits are all 0 or 1. Each row is one value, or else each cell is.
func parseBitRows(in *input) (*parsed, error) {
	h := &numberSheet{}
	err := cells.NewReader(in.s).Each(func(c *cells.Cell) error {
		switch {
		case c.Bits && !c.Prefixed:
			return h.add(c)
		case in.isGuessed():
			return errUnlike
		}
		return c.Errorf("--input %s takes rows of bits, and %s has other digits", in.Form, c)
	})
	if err != nil {
		return nil, err
	}
	if h.count < 2 {
		return nil, errUnlike
	}

	words := slices.Concat(h.rows...)
	cellsAreBits := len(h.digits) == h.count
	if rowsAreValues := len(h.rows) > 1 && (cellsAreBits || h.otherWidth); rowsAreValues {
		words = words[:0]
		for _, row := range h.rows {
			words = append(words, sheetCell{Position: row[0].Position, start: row[0].start, end: row[len(row)-1].end})
		}
	}

	width := words[0].end
	if mayBeTables := width > len(words) && isPowerOfTwo(width) && in.N == 0; mayBeTables || width > maxOutputs {
		return nil, words[0].Errorf("%d values of %d bits each are hardly an S-box, which has a row for each input",
			len(words), width)
	}
	var values []uint64
	for _, word := range words {
		if word.end-word.start != width {
			return nil, word.Errorf("this value has %d bits, and the first has %d", word.end-word.start, width)
		}
		// There are at most 64 bits, so this cannot fail.
		value, _ := h.cell(word).Number(2)
		values = append(values, value)
	}

	form := "in rows of bits, the high one first"
	if outputs := outputsAfterInputs(values, width); outputs != 0 {
		for x := range values {
			values[x] &= 1<<outputs - 1
		}
		width = outputs
		form = "in rows of an input and its output bits, the high ones first"
	}
	p, err := in.parsedSBox(values, width, form)
	if err != nil {
		return nil, err
	}
	in.warnOfBitOrder(p)
	return p, nil
}

// outputsAfterInputs returns the number of output bits if the high bits of the values count upwards, since those
// are then the inputs. Otherwise it returns zero.
func outputsAfterInputs(values []uint64, width int) int {
	outputs := width - log2Up(len(values))
	if outputs < 1 || len(values) < fewestSBoxValues {
		return 0
	}
	for x, value := range values {
		if value>>outputs != uint64(x) {
			return 0
		}
	}
	return outputs
}

// warnOfBitOrder warns if the file's name or a header belies that the rows are values with the high bit first.
func (in *input) warnOfBitOrder(p *parsed) {
	if in.isGuessed() && in.hasExtension(".anf") {
		p.warn("the rows are read as values (--input bits confirms that), but the file is named .anf; " +
			"if they are the coefficients of the ANF, give --input coefficients")
	}
	header := in.Header
	if header == nil {
		header = heading.CommentedHeader(in.s)
	}
	if header != nil && risesInIndex(header.Names) {
		p.warn("the first of the bits is read as the high one, but the header counts upwards from there")
	}
}

// risesInIndex reports whether the first two names have one stem, and the second has the higher index.
func risesInIndex(names []string) bool {
	if len(names) < 2 {
		return false
	}
	stem, index, isIndexed := heading.SplitName(names[0])
	nextStem, nextIndex, _ := heading.SplitName(names[1])
	return isIndexed && stem == nextStem && nextIndex > index
}
