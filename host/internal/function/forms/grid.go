package forms

import (
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
)

// A grid is the shape of a table's rows. A file holds one function, so it tells what else the rows could be.
type grid struct {
	// count is the number of digits, and last the position of the latest.
	count int
	last  scan.Position

	// rows counts those that have ended, which hold the digits before rowStart. The first has width digits.
	rows, width, rowStart int
	// ragged is set if a row has another width, and unfit if a row is no table by its length.
	ragged, unfit bool
	// adjacent is set if a row stands right below another, and apart if one stands further down.
	adjacent, apart bool
	lastLine        int
	// wrapped is set if the rows are the lines of one list.
	wrapped bool
}

// add counts the digits of a cell.
func (g *grid) add(c *cells.Cell) {
	if c.BeginsRow || c.BeginsLine {
		g.wrapped = g.wrapped || (!c.BeginsRow && c.Line > g.last.Line)
		g.endRow()
	}
	g.count += len(c.Digits)
	g.last = endOf(c)
}

func (g *grid) endRow() {
	width := g.count - g.rowStart
	if width == 0 {
		return
	}
	if g.rows == 0 {
		g.width = width
	} else {
		g.adjacent = g.adjacent || g.last.Line <= g.lastLine+1
		g.apart = g.apart || g.last.Line > g.lastLine+1
	}
	g.ragged = g.ragged || width != g.width
	g.unfit = g.unfit || !isPowerOfTwo(width)
	g.rows++
	g.rowStart = g.count
	g.lastLine = g.last.Line
}

// eachRowFits reports whether there are several rows, each of which could be a table of its own.
func (g *grid) eachRowFits() bool { return g.rows > 1 && !g.unfit && !g.wrapped }

// joinedWarning is for rows that were joined into a function of n variables.
func (g *grid) joinedWarning(n int) string {
	other := "if each line is a function of its own, give --each-line"
	switch {
	case g.adjacent && g.apart:
		other = "if each block of lines is a function of its own, put each on one line and give --each-line"
	case g.lastLine == 1:
		other = "if each row is a function of its own, put each on a line and give --each-line"
	}
	return fmt.Sprintf("the %d rows are joined into one table, with n = %d (--n %[2]d confirms that); %s",
		g.rows, n, other)
}

// mayBeSBox reports whether each row could hold the output bits of an S-box.
func (g *grid) mayBeSBox() bool {
	fits := isPowerOfTwo(g.rows) && g.width > 1 && g.width <= maxOutputs && (g.width < g.rows || !isPowerOfTwo(g.width))
	return fits && !g.ragged && g.rows > 2
}

// A valueGrid is a grid with one value of the function for each digit.
type valueGrid struct {
	grid
	values bitSet
}

// maxValues is the number of values in the largest table.
const maxValues = 1 << boolfn.MaxN

// check refuses the values so far if they are too many, or are the cells of rows below a header of columns.
func (g *valueGrid) check(in *input) error {
	if g.count > maxValues || (g.rows > 0 && in.hasColumns()) {
		return g.refusal()
	}
	return nil
}

func (g *valueGrid) refusal() error {
	if g.count > maxValues {
		return g.last.Errorf("there are over %d values, and the limit is %d variables", maxValues, boolfn.MaxN)
	}
	return errUnlike
}

// function returns the function of the values that r has read. The words name their form.
func (g *valueGrid) function(in *input, r *cells.Reader, words string) (*parsed, error) {
	g.endRow()
	joinedByFlag := in.N != 0 && g.count == 1<<in.N
	dividesRuns := r.Divider != nil && r.Count < g.count
	switch {
	case g.count == 0:
		return nil, in.s.Errorf("there are no values")
	case r.Arrow != nil || dividesRuns:
		// Such rows have inputs, so they must not be joined.
		return nil, errUnlike
	case r.Lists > 1 && g.count > g.rows && !joinedByFlag:
		return nil, g.matrixError()
	}
	return g.joined(in, words)
}

// joined is function for rows that may be joined.
func (g *valueGrid) joined(in *input, words string) (*parsed, error) {
	f, err := newTable(g.count, "bits", 1, g.last)
	if err != nil {
		return nil, err
	}
	copy(f.Words(), g.values)

	const rowsAsSBox = "if each row holds the output bits of an S-box, " + sboxAdvice
	p := parsedFunction(f, words)
	switch {
	case in.N != 0:
	case g.eachRowFits() && g.width > 2 && g.mayBeSBox():
		p.warn("%s; %s", g.joinedWarning(f.N()), rowsAsSBox)
	case g.eachRowFits() && g.width > 2:
		p.warn("%s", g.joinedWarning(f.N()))
	case g.mayBeSBox() && !g.wrapped:
		p.warn("the %d rows are joined into one table, with n = %d (--n %[2]d confirms that); %s",
			g.rows, f.N(), rowsAsSBox)
	}
	return p, nil
}

// matrixError refuses a matrix of several rows and columns.
func (g *grid) matrixError() error {
	err := g.last.Errorf("the matrix ends here with %d rows, and a file holds one function", g.rows)
	if isPowerOfTwo(g.count) && !g.ragged {
		return advised(err, fmt.Sprintf("if its rows are the parts of one table, give --n %d", log2Up(g.count)))
	}
	return err
}
