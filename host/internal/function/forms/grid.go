package forms

import (
	"fmt"
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
)

// maxCells is the most bits of a table, with those of its input columns.
const maxCells = 2 << boolfn.MaxN

func isPowerOfTwo(n int) bool { return bits.OnesCount(uint(n)) == 1 }

// log2Up returns the least k with 2^k ≥ n, for n ≥ 1.
func log2Up(n int) int { return bits.Len(uint(n - 1)) }

// advised returns the error with advice after it.
func advised(err error, advice string) error { return fmt.Errorf("%w; %s", err, advice) }

// A bitSet grows as it is filled.
type bitSet []uint64

func (b bitSet) has(i uint64) bool { return i/64 < uint64(len(b)) && b[i/64]>>(i%64)&1 == 1 }

// put sets bit i if the given bit is 1.
func (b *bitSet) put(i, bit uint64) {
	for uint64(len(*b)) <= i/64 {
		*b = append(*b, 0)
	}
	(*b)[i/64] |= bit << (i % 64)
}

// A grid holds the bits of a table as they were written, and the shape of its rows.
type grid struct {
	// count is the number of digits, and last the position of the latest.
	count int
	last  scan.Position
	cells bitSet

	// rows counts those that have ended, which hold the digits before rowStart. The first has width digits.
	rows, width, rowStart int
	// ragged is set if a row has another width, and unfit if a row is no table by its length.
	ragged, unfit bool
	// adjacent is set if a row stands right below another, and apart if one stands further down.
	adjacent, apart bool
	lastLine        int

	// separated is set if some row has more than one group of digits.
	separated bool
	// wrapped is set if the rows are the lines of one list, and isMatrix if each is a list of its own.
	wrapped, isMatrix bool
	// needsInputs is set if the rows are written as an input and its value, so that they must not be joined.
	needsInputs bool

	// rowStarts holds the place of each row, if the table has a header.
	rowStarts []scan.Position
}

// push stores the bit of the next digit.
func (g *grid) push(bit uint64) { g.cells.put(uint64(g.count), bit) }

// tally counts the next digit.
func (g *grid) tally(at scan.Position) {
	g.count++
	g.last = at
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

func (g *grid) bit(i int) uint32 { return uint32(g.cells[i/64] >> (i % 64) & 1) }

func (g *grid) invert() {
	for i := range g.cells {
		g.cells[i] = ^g.cells[i]
	}
	if spare := g.count % 64; spare != 0 {
		g.cells[len(g.cells)-1] &= 1<<spare - 1
	}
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

const rowsAsSBox = "if each row holds the output bits of an S-box, " + sboxAdvice

// fromGrid returns the function in a grid. The words name the form of its cells.
func (in *input) fromGrid(g *grid, words string) (Reading, error) {
	if len(in.columns) > 1 && g.rows > 1 {
		return in.fromNamedColumns(g, words)
	}
	if in.hasInputColumns(g) {
		return in.fromInputColumns(g, words), nil
	}

	if g.needsInputs {
		return Reading{}, g.last.Errorf("the table ends here, and its rows do not give each input once, with one value")
	}

	joinedByFlag := in.N != 0 && g.count == 1<<in.N
	if g.isMatrix && g.rows > 1 && g.count > g.rows && !joinedByFlag {
		return Reading{}, g.matrixError()
	}
	f, err := g.newTable("bits", 1)
	if err != nil && g.mayBeSBox() {
		return Reading{}, advised(err, rowsAsSBox)
	}
	if err != nil {
		return Reading{}, err
	}
	copy(f.Words(), g.cells)

	reading := Reading{Func: f, Form: words}
	switch {
	case joinedByFlag:
	case g.inputOrder() != nil && (g.separated || g.counts(g.inputOrder())):
		reading.warn("all the digits are read as values, with n = %d (--n %[1]d confirms that), but each row "+
			"seems to hold an input and its value; if so, give --n %d", f.N(), g.width-1)
	case g.eachRowFits() && g.width > 2 && g.mayBeSBox():
		reading.warn("%s; %s", g.joinedWarning(f.N()), rowsAsSBox)
	case g.eachRowFits() && g.width > 2:
		reading.warn("%s", g.joinedWarning(f.N()))
	case g.mayBeSBox() && !g.wrapped:
		reading.warn("the %d rows are joined into one table, with n = %d (--n %[2]d confirms that); %s",
			g.rows, f.N(), rowsAsSBox)
	case in.Form == "" && words == bitsWords && g.separated && f.Weight() == g.count:
		reading.warn("every value is 1, and is read as a bit (--input bits confirms that); " +
			"if they are signs, give --input signs, for the function 0")
	}
	return reading, nil
}

// matrixError refuses a matrix of several rows and columns, and names each reading that it could have.
func (g *grid) matrixError() error {
	err := g.last.Errorf("the matrix ends here with %d rows, and a file holds one function", g.rows)
	if g.mayBeSBox() {
		err = advised(err, rowsAsSBox)
	}
	if n := log2Up(g.count); isPowerOfTwo(g.count) && !g.ragged && n <= boolfn.MaxN {
		err = advised(err, fmt.Sprintf("if its rows are the parts of one table, give --n %d", n))
	}
	return err
}
