// Package cells cuts a table or a list into its numbers, as programs and spreadsheets print them: in lines, or in
// lists that may be nested. It is the lexer of every form that is no expression.
package cells

import (
	"strconv"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// maxOpen is the most brackets that may be open at once.
const maxOpen = 8

// A Reader reads cells, and notes how they are laid out.
type Reader struct {
	s    *scan.Scanner
	cell Cell

	// Count is the number of cells so far, and Depth the number of brackets around each.
	Count, Depth int
	// Lists counts the lists in brackets that hold cells, and Strings the runs of strings with no comma between.
	Lists, Strings int
	// AnyComma is set once a comma or a semicolon has come between two cells.
	AnyComma bool
	// Divider is the first rule, bar or index of R's, which only a table of values has.
	// Arrow is the first arrow or colon, which leads from an input to its value.
	Divider, Arrow *Mark

	// RowName, unless nil, is called with each name that begins a row. Without it, such a name is an error.
	RowName func(name string)
	// AllowsText is set if a word that is no number is a cell with Text, and no error.
	AllowsText bool

	open []rune
	// quoted is set within quotes, which were opened inside of quotedDepth brackets.
	quoted      bool
	quotedDepth int
	// wrapped is set in R's print of a vector, whose lines begin with the index of their first value.
	wrapped bool

	// since holds what has come since the last cell.
	since gap
}

// A Mark is a character that stands between cells.
type Mark struct {
	scan.Position
	C rune
}

// A gap is what has come between two cells.
type gap struct{ rowEnd, lineEnd, list, comma, quote, name bool }

// NewReader returns a reader of the rest of the input.
func NewReader(s *scan.Scanner) *Reader { return &Reader{s: s, since: gap{rowEnd: true}} }

var (
	// Rule matches a line that only lays out a table, in text, Markdown, LaTeX, R or a spreadsheet.
	Rule = lazy.Regexp(`^([-+=|:\s]*(---|===|[+|][-=]+[+|])[-+=|:\s]*|` +
		`(\\(hline|(top|mid|bottom)rule|(begin|end)\{(tabular|array)\}(\[\w\])?(\{[lcrpm|@*{}\d. ]*\})?)\s*)+|` +
		`\\begin\{\w+\*?\}|"?sep=.?"?|(\s*\[,\d+\])+\s*|[,;\s]+)$`)
	// rowLayout matches LaTeX's end of a row.
	rowLayout = lazy.Regexp(`^\\(\\|hline|(top|mid|bottom)rule|end\{(tabular|array)\})`)

	// typeName matches what NumPy, Sage and Magma put beside the items of a list, and the name of R's lists.
	typeName = lazy.Regexp(`^(dtype *= *['"]?[\w.]+['"]?|shape=\([\d, ]*\)|(GF\(2\)|ZZ) *,|` +
		`(GF\(2\)|Integers\(2?\)|[A-Za-z]\w*)[ \t]*\|)`)
	// rowIndex matches the index with which R begins a line, and captures it and the comma of a matrix.
	rowIndex = lazy.Regexp(`^\[(\d+)(,?)\] +[-\dTF]`)
	// rowName matches a name such as S(x), in LaTeX's dollars or not.
	rowName = lazy.Regexp(`^\$?[\pL\\][\pL\pN_{}\\]*(\([^()\n]*\)|\[[^\[\]\n]*\])?\$?( *[:=])?`)
)

// Each calls use for every cell in the rest of the input.
func (r *Reader) Each(use func(*Cell) error) error {
	s := r.s
	for {
		switch c := s.C; {
		case c == ' ':
			s.Next()
			continue
		case scan.IsDigit(c) || (c == '-' && s.Peek() == '1'):
		case c == ',' || c == ';':
			r.since.comma = true
			r.since.lineEnd = r.since.lineEnd || c == ';'
			s.Next()
			continue
		case c == '\n':
			r.since.lineEnd = true
			r.since.rowEnd = r.since.rowEnd || (len(r.open) == 0 && !r.wrapped)
			s.Next()
			continue
		case c == scan.End:
			return r.checkClosed()
		default:
			isMark, err := r.mark()
			if err != nil {
				return err
			}
			if isMark {
				continue
			}
		}

		if err := r.readCells(use); err != nil {
			return err
		}
	}
}

func (r *Reader) checkClosed() error {
	switch {
	case len(r.open) > 0:
		return r.s.Errorf("the input ends with %q still open; is it cut short?", r.open[len(r.open)-1])
	case r.quoted:
		return r.s.Errorf("the input ends with a quote still open; is it cut short?")
	}
	return nil
}

// readCells reads the cell that begins at the current character, or the several of a long run.
func (r *Reader) readCells(use func(*Cell) error) error {
	if err := r.beginCell(); err != nil {
		return err
	}
	c := &r.cell
	for {
		err := c.read(r.s)
		if err != nil && r.AllowsText {
			err = c.readText(r.s)
		}
		if err != nil {
			return err
		}
		if err := use(c); err != nil {
			return err
		}
		if len(c.Digits) < LongestRun || !HexDigits.Has(r.s.C) {
			return nil
		}
		traits := Traits{Prefixed: c.Prefixed, InList: c.InList, Continues: true}
		c.reset(r.s.Position)
		c.Traits = traits
	}
}

// beginCell takes note of the gap before the cell that comes next.
func (r *Reader) beginCell() error {
	c := &r.cell
	c.reset(r.s.Position)
	depth := len(r.open)
	if r.Count == 0 {
		r.Depth = depth
	}
	if r.Depth != depth {
		return r.s.Stray("the table has ended, and a file holds one function")
	}

	if r.since.list {
		r.Lists++
	}
	if r.since.quote && r.quoted && (r.since.comma || r.Strings == 0) {
		r.Strings++
	}
	r.AnyComma = r.AnyComma || (r.since.comma && r.Count > 0)
	r.Count++

	c.BeginsRow = r.since.rowEnd
	c.BeginsLine = r.since.lineEnd && depth == 1
	c.InList = depth > 0 && (!r.quoted || r.quotedDepth < depth)
	r.since = gap{}
	return nil
}

// mark passes over what stands between cells, and reports whether there was any such thing.
func (r *Reader) mark() (bool, error) {
	s := r.s
	switch {
	case scan.ClosingOf(s.C) != 0:
		return true, r.openBracket()
	case len(r.open) > 0 && s.C == scan.ClosingOf(r.open[len(r.open)-1]):
		r.open = r.open[:len(r.open)-1]
		r.since.rowEnd = true
		s.Next()
		return true, nil
	case scan.IsQuote(s.C):
		r.quote()
		return true, nil
	case len(r.open) > 0:
		return r.skipTypeName(), nil
	case s.C == 'c' && s.Peek() == '(' && r.Count == 0:
		// This is how R begins a list.
		s.Next()
		return true, nil
	}
	return r.skipDivider() || r.skipRowName(), nil
}

func (r *Reader) quote() {
	// MATLAB transposes a list with an apostrophe.
	transposes := r.s.C == '\'' && !r.quoted && r.Lists > 0 && len(r.open) == 0
	if !transposes {
		r.quoted = !r.quoted
		r.quotedDepth = len(r.open)
		r.since.quote = true
	}
	r.s.Next()
}

// skipTypeName passes over one such as "dtype=uint8", and reports whether there was one.
func (r *Reader) skipTypeName() bool {
	// Testing the first letter spares the pattern for the truth values of a long list.
	mayBe := scan.IsLetter(r.s.C) && (r.Count == 0 || strings.ContainsRune("ds", r.s.C))
	if !mayBe {
		return false
	}
	found := typeName().FindString(r.s.Rest(longestMark))
	r.s.Skip(found)
	return found != ""
}

// skipDivider passes over a rule, a bar or an arrow, and reports whether there was one.
func (r *Reader) skipDivider() bool {
	s := r.s
	at := Mark{Position: s.Position, C: s.C}
	isArrow := false
	switch {
	case r.since.rowEnd && skipRule(s):
	case s.C == '|' || s.C == '&':
		s.Next()
	case s.C == '→' || (s.C == ':' && s.Peek() == ' '):
		isArrow = true
		s.Next()
	case s.C == '-' && s.Peek() == '>':
		isArrow = true
		s.Skip("->")
	case s.C == '\\' && rowLayout().MatchString(s.Rest(longestMark)):
		s.Skip(rowLayout().FindString(s.Rest(longestMark)))
	default:
		return false
	}

	if isArrow && r.Arrow == nil {
		r.Arrow = new(at)
	}
	if r.Divider == nil {
		r.Divider = new(at)
	}
	return true
}

// skipRule passes over the rest of the line if that is a Rule, and reports whether it is.
func skipRule(s *scan.Scanner) bool {
	const longestRule = 300
	mayBe := strings.ContainsRune(`-+=|\`, s.C) && !scan.IsDigit(rune(s.Peek()))
	if !mayBe || !Rule().MatchString(s.Fork().TakeLine(longestRule)) {
		return false
	}
	s.TakeLine(longestRule)
	return true
}

// skipRowName passes over the name of a row, and reports whether there was one.
func (r *Reader) skipRowName() bool {
	if r.RowName == nil || !r.since.rowEnd || r.since.name {
		return false
	}
	name := rowName().FindString(r.s.Rest(longestMark))
	if name == "" {
		return false
	}
	r.s.Skip(name)
	r.since.name = true
	r.RowName(strings.Trim(name, "$ :="))
	return true
}

// openBracket reads an opening bracket, or the index with which R begins a line.
func (r *Reader) openBracket() error {
	s := r.s
	if mayBeIndex := s.C == '[' && len(r.open) == 0 && r.Depth == 0; mayBeIndex {
		if match := rowIndex().FindStringSubmatch(s.Rest(longestMark)); match != nil {
			return r.skipRowIndex(match[1], match[2])
		}
	}

	if len(r.open) == maxOpen {
		return s.Errorf("over %d brackets are open, which is the limit", maxOpen)
	}
	r.open = append(r.open, s.C)
	r.since.rowEnd = true
	r.since.list = true
	s.Next()
	return nil
}

func (r *Reader) skipRowIndex(index, comma string) error {
	r.wrapped = comma == ""
	if r.wrapped && index != strconv.Itoa(r.Count+1) {
		return r.s.Errorf("this line begins at value %s, but %d values came before it", index, r.Count)
	}
	if r.Divider == nil {
		r.Divider = &Mark{Position: r.s.Position, C: '['}
	}
	r.s.Skip("[" + index + comma + "]")
	return nil
}
