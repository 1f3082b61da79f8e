package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A glyph is one character as LaTeX can set it with no package.
type glyph struct {
	// source is in ASCII, so the document's input encoding does not matter.
	source string
	// width is an upper bound in points, for Computer Modern at 10 pt, with any kerning after it.
	width float64
}

// The widths that are not those of an ASCII character.
const (
	spaceWidth  = 3.4
	symbolWidth = 10.3
	dotsWidth   = 13.4
)

// asciiWidths sorts the printable ASCII characters into classes. Those that are in none take 8.4.
// A mark that can end a clause has the longer space after it counted in.
var asciiWidths = []struct {
	characters string
	width      float64
}{
	{`il'|[]`, 3.1},
	{`fjtrsI()-.,:;!`, 4.2},
	{`0123456789`, 5.01},
	{"acegoz/*${}\\_^~\"`", 5.3},
	{`bdhknpquvxyJS?`, 5.9},
	{`MW`, 10.3},
}

func asciiWidth(c rune) float64 {
	for _, class := range asciiWidths {
		if strings.ContainsRune(class.characters, c) {
			return class.width
		}
	}
	return 8.4
}

// asciiEscapes has the ASCII characters that TeX would act on, or set as another.
// A bracket or a star would be taken as an option of the line break before it.
var asciiEscapes = map[rune]string{
	'{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'\\': `\textbackslash{}`, '^': `\textasciicircum{}`, '~': `\textasciitilde{}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`,
	'"': `\texttt{"}`, '`': "\\`{}",
}

// textSymbols has the other letters and marks of TeX's text fonts.
var textSymbols = map[rune]string{
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`,
	'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'–': `{--}`, '—': `{---}`, '‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`,
}

// mathSymbols has the characters that are set in math mode.
var mathSymbols = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ζ': `\zeta`,
	'η': `\eta`, 'θ': `\theta`, 'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'µ': `\mu`,
	'ν': `\nu`, 'ξ': `\xi`, 'ο': `o`, 'π': `\pi`, 'ρ': `\rho`, 'σ': `\sigma`, 'ς': `\varsigma`,
	'τ': `\tau`, 'υ': `\upsilon`, 'φ': `\varphi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`,
	'Σ': `\Sigma`, 'Υ': `\Upsilon`, 'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,

	'≤': `\le`, '≥': `\ge`, '≠': `\ne`, '≈': `\approx`, '≡': `\equiv`, '∈': `\in`,
	'⊆': `\subseteq`, '⊇': `\supseteq`, '∪': `\cup`, '∩': `\cap`, '→': `\to`, '∞': `\infty`,
	'−': `-`, '±': `\pm`, '·': `\cdot`, '⋅': `\cdot`, '×': `\times`, '⊕': `\oplus`, '∘': `\circ`,
	'√': `\surd`, '½': `\frac12`, '⌈': `\lceil`, '⌉': `\rceil`, '⌊': `\lfloor`, '⌋': `\rfloor`,
	'⟨': `\langle`, '⟩': `\rangle`,

	'⁰': `^0`, '¹': `^1`, '²': `^2`, '³': `^3`, '⁴': `^4`, '⁵': `^5`, '⁶': `^6`, '⁷': `^7`, '⁸': `^8`, '⁹': `^9`,
	'₀': `_0`, '₁': `_1`, '₂': `_2`, '₃': `_3`, '₄': `_4`, '₅': `_5`, '₆': `_6`, '₇': `_7`, '₈': `_8`, '₉': `_9`,
}

// accents has the command for each combining mark that TeX can put above a letter.
var accents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`,
	'\u0307': `\.`, '\u0308': `\"`, '\u030a': `\r`, '\u030b': `\H`, '\u030c': `\v`,
}

// cedilla is the one combining mark that TeX puts below a letter.
const cedilla = '\u0327'

// glyphOf returns the glyph of any character but a space or a control character.
// One that the fonts lack is spelled out, as in [U+4E2D], so that nothing is lost.
func glyphOf(c rune) glyph {
	if c <= unicode.MaxASCII {
		source, special := asciiEscapes[c]
		if !special {
			source = string(c)
		}
		return glyph{source: source, width: asciiWidth(c)}
	}
	if c == '…' {
		return glyph{source: `\dots{}`, width: dotsWidth}
	}
	if source, ok := textSymbols[c]; ok {
		return glyph{source: source, width: symbolWidth}
	}
	if source, ok := mathSymbols[c]; ok {
		return glyph{source: "$" + source + "$", width: symbolWidth}
	}
	if g, ok := accented(c); ok {
		return g
	}

	code := wordOf(fmt.Sprintf("[%U]", c))
	return glyph{source: code.source(), width: code.width()}
}

// accented returns the glyph of an ASCII letter with one accent, if c is such a letter.
func accented(c rune) (glyph, bool) {
	parts := []rune(norm.NFD.String(string(c)))
	if len(parts) != 2 || parts[0] > unicode.MaxASCII || !unicode.IsLetter(parts[0]) {
		return glyph{}, false
	}
	letter, mark := parts[0], parts[1]
	// LaTeX sets an i with an accent as wide as the accent, which is five points.
	width := max(asciiWidth(letter), asciiWidth('a'))

	if mark == cedilla {
		return glyph{source: `\c{` + string(letter) + `}`, width: width}, true
	}
	command, ok := accents[mark]
	if !ok {
		return glyph{}, false
	}
	return glyph{source: command + "{" + string(letter) + "}", width: width}, true
}

// A word is the glyphs between two spaces.
type word []glyph

func wordOf(text string) (w word) {
	var previous rune
	for _, c := range text {
		g := glyphOf(c)
		// TeX would join two hyphens into a dash, and two apostrophes into a quotation mark.
		if c == previous && (c == '-' || c == '\'') {
			g.source = "{}" + g.source
		}
		w = append(w, g)
		previous = c
	}
	return w
}

func (w word) source() string {
	var source strings.Builder
	for _, g := range w {
		source.WriteString(g.source)
	}
	return source.String()
}

func (w word) width() (width float64) {
	for _, g := range w {
		width += g.width
	}
	return width
}
