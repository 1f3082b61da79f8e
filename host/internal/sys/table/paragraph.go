package table

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"polarsearch/host/internal/sys/text"
)

// A paragraph is the words of one cell or title.
type paragraph []word

func paragraphOf(cell string) (p paragraph) {
	// Composing joins a letter and its accent into the one character that glyphOf expects.
	composed := norm.NFC.String(text.Line(cell))
	for field := range strings.FieldsSeq(composed) {
		p = append(p, wordOf(field))
	}
	return p
}

// width returns the width on one line.
func (p paragraph) width() (width float64) {
	for i, w := range p {
		if i > 0 {
			width += spaceWidth
		}
		width += w.width()
	}
	return width
}

func (p paragraph) widestWord() (width float64) {
	for _, w := range p {
		width = max(width, w.width())
	}
	return width
}

// wordBreak lets TeX end a line within a word. It adds no hyphen, which could be read as part of a name.
const wordBreak = `\allowbreak{}`

// tolerance keeps rounding from breaking a line that has just the width of its column.
const tolerance = 0.001

// wrap returns the source of each line, for lines of the given width. Each line but the last
// ends with a space or a wordBreak, so any run of them can be joined into one cell.
//
// TeX breaks that cell again by itself. It can always break where this did, and it
// sets ragged text in as few lines as it can, so it needs no more than these.
func (p paragraph) wrap(width float64) (lines []string) {
	var line strings.Builder
	var used float64
	endLine := func() {
		lines = append(lines, line.String())
		line.Reset()
		used = 0
	}

	for i, w := range p {
		if i > 0 {
			line.WriteString(" ")
			used += spaceWidth
			if used+w.width() > width+tolerance {
				endLine()
			}
		}
		// Only a word that is wider than a whole line overflows here.
		for _, g := range w {
			if used > 0 && used+g.width > width+tolerance {
				line.WriteString(wordBreak)
				endLine()
			}
			line.WriteString(g.source)
			used += g.width
		}
	}
	endLine()
	return lines
}
