package forms

// A form is one way to write a function or an S-box.
type form struct {
	// name is what a warning calls it.
	name string
	// inputs holds the values of --input with which it is tried. The first, unless that is guessed, chooses it.
	inputs []string
	// parse reads all the rest of the text, and takes nothing but this form.
	parse parser
}

type parser func(*input) (*parsed, error)

// guessed stands for no --input.
const guessed = ""

const rowsName = "rows of an input and its value"

// functionForms lists those of a Boolean function. Of several that accept a text, the first is read.
var functionForms = []form{
	{name: "a result", inputs: append([]string{guessed}, Inputs...), parse: parseResult},
	{name: "a PLA", inputs: []string{PLA, guessed}, parse: parsePLA},

	// Tables. With --input bits, rows are the second reading and not the first.
	{name: rowsName, inputs: []string{guessed, Signs}, parse: table(parseRows)},
	{name: "bits", inputs: []string{Bits, guessed, BitsLast}, parse: table(parseBits)},
	{name: rowsName, inputs: []string{Bits}, parse: parseRows},
	{name: "named rows", inputs: []string{guessed, Bits, Signs}, parse: table(parseNamedRows)},
	{name: "signs", inputs: []string{Signs, guessed}, parse: table(parseSigns)},
	{name: "a string of signs", inputs: []string{Signs, guessed}, parse: parseSignString},
	{name: "hex", inputs: []string{Hex, guessed, HexMSB}, parse: table(parseHex)},
	{name: "a binary number", inputs: []string{BitsLast, guessed}, parse: parseBinaryNumber},
	{name: "a decimal number", inputs: []string{Decimal}, parse: parseDecimal},
	{name: rowsName, inputs: []string{ANFCoefficients}, parse: coefficients(parseRows)},
	{name: "bits", inputs: []string{ANFCoefficients}, parse: coefficients(parseBits)},

	// Expressions and lists.
	{name: "an ANF", inputs: []string{ANF, guessed}, parse: parseANF},
	{name: "a polynomial over a field", inputs: []string{Univariate, guessed, Trace}, parse: parsePolynomial},
	{name: "a polynomial's terms", inputs: []string{Univariate}, parse: parseTerms},
	{name: "a support of elements", inputs: []string{Support, guessed, Exponents}, parse: parseElements},
	{name: "a support", inputs: []string{Support}, parse: parseSupport},
	{name: "a support in exponents", inputs: []string{Exponents}, parse: parseExponents},
}

// bivariateForms takes the place of functionForms if --fields is given.
var bivariateForms = []form{
	{name: "a polynomial in x and y", inputs: []string{guessed, Trace}, parse: parseBivariate},
}

// sboxForms lists those of an S-box.
var sboxForms = []form{
	{name: "a PLA", inputs: []string{PLA, guessed}, parse: parseSBoxPLA},
	{name: "rows of bits", inputs: []string{Bits, guessed}, parse: parseBitRows},
	{name: "rows of bits", inputs: []string{ANFCoefficients}, parse: coefficients(parseBitRows)},
	{name: "a list of values", inputs: []string{guessed, Hex, Decimal}, parse: parseValues},
	{name: "named rows", inputs: []string{guessed, Hex, Decimal}, parse: parseNamedValues},
	{name: "a run of hex digits", inputs: []string{Hex, guessed}, parse: parsePacked},
	{name: "the ANFs of its bits", inputs: []string{ANF, guessed}, parse: parseCoordinates},
	{name: "a polynomial over a field", inputs: []string{Univariate, guessed, Trace}, parse: parseSBoxPolynomial},
}
