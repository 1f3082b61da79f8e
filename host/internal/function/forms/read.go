// Package forms reads Boolean functions as people save and paste them, and writes them for other tools.
//
// Each form has one strict parser, and list.go lists them. After the heading, the detector gives the whole text
// to every parser that the flags allow. What fits none is an error with a place, and a second reading is a warning.
// So every byte is content, a comment or a part of the heading, and a Reading lists the last two.
package forms

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/text"
)

// MaxBytes is the largest input.
const MaxBytes = scan.MaxBytes

// The forms, as --input and --format name them.
const (
	Hex             = "hex"
	HexMSB          = "hex-msb"
	Bits            = "bits"
	BitsLast        = "bits-last"
	Decimal         = "decimal"
	ANF             = "anf"
	Signs           = "signs"
	Support         = "support"
	Exponents       = "exponents"
	Univariate      = "univariate"
	Trace           = "trace"
	ANFCoefficients = "coefficients"
	PLA             = "pla"
	Sage            = "sage"
)

// Inputs lists the forms that can be read, and Outputs those that can be written.
var (
	Inputs = []string{
		Hex, HexMSB, Bits, BitsLast, Decimal, ANF, Signs, Support, Exponents, Univariate, Trace, ANFCoefficients, PLA,
	}
	Outputs = []string{Hex, HexMSB, Bits, ANF, Support, Univariate, PLA, Sage}
)

// Options settle what an input leaves open.
type Options struct {
	// Form is one of Inputs, or empty to tell by the content.
	Form string
	// Name is that of the file. If it ends in .hex, digits that could be bits or decimal are hex.
	Name string
	// N is the number of variables, or zero to tell by the content.
	N int
	// FromOne is set if the variables of an ANF are x1 to xn.
	FromOne bool
	// Compact is set if the variables of an ANF are just the names that occur.
	Compact bool
	// Modulus is the polynomial of the field, such as "x^4 + x^3 + 1", or empty for the Conway polynomial.
	Modulus string
	// Fields holds the degrees of the fields of x and of y, or zeros if there is no y.
	Fields [2]int

	// isLine is set if the text is one line of a file.
	isLine bool
}

// hasExtension reports whether the file's name ends in the extension, in either case.
func (o *Options) hasExtension(extension string) bool {
	return strings.EqualFold(filepath.Ext(o.Name), extension)
}

// An Account says how a function or an S-box was read.
type Account struct {
	// Form says in words which form the input had.
	Form string
	// Warnings name each other reading that the input has, and the flag that chooses it.
	Warnings []string
	// Label is the name that stood before the function, if any. It is the user's text.
	Label string
	// PassedOver lists what was no part of the function, in the order of the text.
	PassedOver []Aside
}

// A Reading is a function, and how it was read.
type Reading struct {
	Func *boolfn.Func
	Account
}

// ErrEmpty is the error of an input that has nothing but spaces and comments.
var ErrEmpty = errors.New("it is empty: there is no function in it")

// Read returns the function in r.
func Read(r io.Reader, o Options) (Reading, error) {
	start := &recorder{source: text.Decode(r)}
	found, err := detectFunction(scan.New(start), o)
	if err != nil {
		return Reading{}, start.sample(o).adviseOnFunction(err)
	}
	return found.reading(), nil
}

func detectFunction(s *scan.Scanner, o Options) (*parsed, error) {
	if o.Fields == [2]int{} {
		return detect(s, o, functionForms)
	}
	found, err := detect(s, o, bivariateForms)
	if errors.Is(err, errNoSuchForm) {
		return nil, errors.New("--fields is for a polynomial in x and y, but --input or the file names another form")
	}
	return found, err
}

// advised returns the error with advice after it.
func advised(err error, advice string) error { return fmt.Errorf("%w; %s", err, advice) }
