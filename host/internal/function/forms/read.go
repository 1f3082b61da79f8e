// Package forms reads Boolean functions as people save and paste them, and writes them for other tools.
// It never pads or drops: what does not fit is an error with a place, and a second reading is a warning.
//
// An input is read once, as a stream. A look at its first 64 KiB picks the reader, which then checks all of it.
package forms

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
	"polarsearch/host/internal/sys/text"
)

// MaxBytes is the largest input.
const MaxBytes = scan.MaxBytes

// The forms.
const (
	Hex             = "hex"
	HexMSB          = "hex-msb"
	Bits            = "bits"
	ANF             = "anf"
	Signs           = "signs"
	Support         = "support"
	Exponents       = "exponents"
	Univariate      = "univariate"
	Trace           = "trace"
	ANFCoefficients = "coefficients"
	Sage            = "sage"
)

// Inputs lists the forms that can be read, and Outputs those that can be written.
var (
	Inputs  = []string{Hex, HexMSB, Bits, ANF, Signs, Support, Exponents, Univariate, Trace, ANFCoefficients}
	Outputs = []string{Hex, HexMSB, Bits, ANF, Support, Univariate, Sage}
)

// Options settle what an input leaves open.
type Options struct {
	// Form is one of Inputs, or empty to tell by the content.
	Form string
	// Name is that of the file. If it ends in .hex, digits that could be bits are hex.
	Name string
	// N is the number of variables, or zero to tell by the content.
	N int
	// FromOne is set if the variables of an ANF are x1 to xn.
	FromOne bool
	// Modulus is the polynomial of the field, such as "x^4 + x^3 + 1", or empty for the Conway polynomial.
	Modulus string
}

// hasExtension reports whether the file's name ends in the extension, in either case.
func (o *Options) hasExtension(extension string) bool {
	return strings.EqualFold(filepath.Ext(o.Name), extension)
}

// A Reading is a function, and how it was read.
type Reading struct {
	Func *boolfn.Func
	// Form says in words which form the input had.
	Form string
	// Warnings name each other reading that the input has, and the flag that chooses it.
	Warnings []string
	// Label is the name that stood before the function, if any. It is the user's text.
	Label string
}

func (r *Reading) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// ErrEmpty is the error of an input that has nothing but spaces and comments.
var ErrEmpty = errors.New("it is empty: there is no function in it")

// An input is one function's text, with all that is known about it.
type input struct {
	s *scan.Scanner
	Options
	heading

	// usedField is the field, once the reader has asked for it.
	usedField *field.Field
}

// Read returns the function in r.
func Read(r io.Reader, o Options) (Reading, error) {
	start := &recorder{source: text.Decode(r)}
	reading, err := read(scan.New(start), o)
	if err != nil && start.eachLineReads(o, lineSize) {
		return Reading{}, fmt.Errorf("%w; if each line is a function of its own, give --each-line", err)
	}
	return reading, err
}

func read(s *scan.Scanner, o Options) (Reading, error) {
	in := &input{s: s, Options: o}
	reading, err := in.function()
	// If the input broke off, that is the cause of whatever the reader made of it.
	if s.Err != nil {
		return Reading{}, s.Err
	}
	if err != nil {
		return Reading{}, err
	}

	n := reading.Func.N()
	if in.N != 0 && in.N != n {
		return Reading{}, fmt.Errorf("read as %s it has %d variables, but --n says %d", reading.Form, n, in.N)
	}
	if in.statedN != 0 && in.statedN != n && o.N == 0 {
		reading.warn("the title says n = %d, but what follows it has n = %d; --n decides", in.statedN, n)
	}
	in.warnOfField(&reading)
	reading.Form += in.titleWords()
	reading.Label = in.name()
	return reading, nil
}

// plainANF matches the start of what can only be an expression.
var plainANF = lazy.Regexp(`^["'“‘]?\s*([xX]|[01]\s*[+*⊕])`)

// lookAhead is how many bytes a pattern looks at.
const lookAhead = 200

// function picks the reader from the flags and the start of the input, and runs it.
func (in *input) function() (Reading, error) {
	if err := in.readHeading(); err != nil {
		return Reading{}, err
	}
	if in.s.C == '{' && object().MatchString(in.s.Rest(lookAhead)) {
		return readResult(in.s)
	}
	if in.ownForm != "" {
		return in.readOwnForm()
	}

	switch in.Form {
	case ANF:
		return in.readANF()
	case Trace:
		return in.readPolynomial()
	}

	first := takeSample(in.s)
	kind := expr.NoExpression
	if !first.onlyNumbers() {
		kind = expr.Tell(in.s)
	}

	switch in.Form {
	case "":
		return in.guess(first, kind)
	case Support, Exponents:
		if kind == expr.Elements {
			return in.readElements()
		}
		return in.readSupport(in.Form == Exponents)
	case Univariate:
		if first.onlyNumbers() && first.count > 1 {
			return in.readTerms()
		}
		return in.readPolynomial()
	}
	return in.readTable(first)
}

// guess is function for an input whose form was not given.
func (in *input) guess(first *sample, kind expr.Kind) (Reading, error) {
	switch {
	case kind == expr.Polynomial:
		return in.readPolynomial()
	case kind == expr.Elements:
		return in.readElements()
	case kind == expr.Boolean:
		return in.readANF()
	case in.hasExtension(".anf") && first.onlyNumbers() && first.digits > 1:
		return Reading{}, in.s.Errorf("this is a table, in a file named .anf; give --input coefficients " +
			"if it lists those of the ANF, or --input bits if it lists the values")
	case in.hasExtension(".anf") || (!first.onlyNumbers() && plainANF().MatchString(in.s.Rest(lookAhead))):
		return in.readANF()
	}
	return in.readTable(first)
}

func (in *input) readANF() (Reading, error) {
	if err := in.declare(); err != nil {
		return Reading{}, err
	}
	result, err := expr.ReadANF(in.s, expr.Variables{N: in.N, FromOne: in.FromOne, Letters: in.letters})
	reading := Reading{Func: result.Func, Form: result.Form, Warnings: result.Warnings}
	in.warnOfTerms(&reading)
	return reading, err
}

// warnOfTerms warns if a title above an expression, or a comment beside it, may hold some of its terms.
func (in *input) warnOfTerms(reading *Reading) {
	for _, title := range in.titles {
		if strings.ContainsAny(title, "+⊕") {
			reading.warn("%q is passed over as a title; if it is part of the function, take its words away", title)
		}
	}

	if comment := in.s.Arithmetic; comment != nil {
		reading.warn("line %d, column %d: %q is passed over as a comment; if it is arithmetic, "+
			"write the function with XOR and AND alone, and else begin the comment with #",
			comment.Line, comment.Column, comment.Text)
	}
}
