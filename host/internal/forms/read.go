// Package forms reads Boolean functions as people save and paste them, and writes
// them for other tools. It never pads or drops: what does not fit is an error with a place.
package forms

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/strictjson"
	"polarsearch/host/internal/text"
)

// MaxBytes is the largest input.
const MaxBytes = 1 << 30

// The forms.
const (
	Hex        = "hex"
	HexMSB     = "hex-msb"
	Bits       = "bits"
	ANF        = "anf"
	Support    = "support"
	Univariate = "univariate"
	Sage       = "sage"
)

// Inputs lists the forms that can be read, and Outputs those that can be written.
var (
	Inputs  = []string{Hex, HexMSB, Bits, ANF}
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

// A Reading is a function, and how it was read.
type Reading struct {
	Func *boolfn.Func
	// Form says in words which form the input had.
	Form string
	// Warnings name each other reading that the input has, and the flag that chooses it.
	Warnings []string
}

// ErrEmpty is the error of an input that has nothing but spaces and comments.
var ErrEmpty = errors.New("it is empty: there is no function in it")

var (
	// assignment matches "f = ", "T := " and "f(x0, x1) = ".
	assignment = regexp.MustCompile(`^[A-Za-z_]\w*(\([\w, .…]*\))?[ \t]*:?=`)
	// wrapper matches the name of a call that takes a table.
	wrapper = regexp.MustCompile(`^(BooleanFunction|(np\.|numpy\.)?array|vector)\(`)
	// sageHex matches the start of a string that Sage would take as hex.
	sageHex = regexp.MustCompile(`^BooleanFunction\(\s*["']`)
	// variables matches a list of them, and captures the first and the last index.
	variables = regexp.MustCompile(`\(\s*[xX]_?([01])\s*,.*[xX]_?(\d\d?)\s*\)`)
	// polynomial matches the start of an ANF that is more than a constant.
	polynomial = regexp.MustCompile(`^["'“‘]?\s*([xX]|[01]\s*[+*⊕])`)
	// object matches the start of a JSON object, which a list in braces does not have.
	object = regexp.MustCompile(`^\{\s*"\w+"\s*:`)
)

// lookAhead is how many bytes are enough to tell the form.
const lookAhead = 1024

// Read returns the function in r.
func Read(r io.Reader, o Options) (Reading, error) {
	return read(newScanner(text.Decode(r), 1<<16, 1), o)
}

// ReadLine returns the function in one line of a file, which is in UTF-8 and has the given number, from 1.
// It keeps no part of the line, and is safe for concurrent use.
func ReadLine(line []byte, number int, o Options) (Reading, error) {
	return read(newScanner(bytes.NewReader(line), len(line), number), o)
}

func read(s *scanner, o Options) (Reading, error) {
	f, form, err := readAnyForm(s, &o)
	// If the input broke off, that is the cause of whatever the reader made of it.
	if s.err != nil {
		return Reading{}, s.err
	}
	if err != nil {
		return Reading{}, err
	}

	if o.N != 0 && o.N != f.N() {
		return Reading{}, fmt.Errorf("read as %s it has %d variables, but --n says %d", form, f.N(), o.N)
	}
	return Reading{Func: f, Form: form}, nil
}

// readAnyForm picks the reader from the start of the input, and adds to the options what that start settles.
func readAnyForm(s *scanner, o *Options) (*boolfn.Func, string, error) {
	s.skipSpace()
	leftSide := assignment.FindString(s.rest(lookAhead))
	s.skip(leftSide)
	s.skipSpace()
	if s.c == end {
		return nil, "", ErrEmpty
	}

	head := s.rest(lookAhead)
	if object.MatchString(head) {
		return readResult(s)
	}

	looksLikeANF := polynomial.MatchString(head) || o.hasExtension(".anf")
	if o.Form == ANF || (o.Form == "" && looksLikeANF) {
		o.declare(leftSide)
		return readANF(s, *o)
	}

	if o.Form == "" && sageHex.MatchString(head) {
		o.Form = Hex
	}
	// The call's bracket stays, so that the reader of digits can match it with the closing one.
	callName := strings.TrimSuffix(wrapper.FindString(head), "(")
	s.skip(callName)
	return readDigits(s, *o)
}

// hasExtension reports whether the file's name ends in the extension, in either case.
func (o *Options) hasExtension(extension string) bool {
	return strings.EqualFold(filepath.Ext(o.Name), extension)
}

// declare takes the variables from the left side of "f(x1, …, x4) =", where no flag gave them.
func (o *Options) declare(leftSide string) {
	indices := variables.FindStringSubmatch(leftSide)
	if indices == nil {
		return
	}
	if indices[1] == "1" {
		o.FromOne = true
	}
	if o.N != 0 {
		return
	}

	// The pattern has matched one or two digits, so this cannot fail.
	last, _ := strconv.Atoi(indices[2])
	count := last + 1 - o.firstVariable()
	o.N = min(count, boolfn.MaxN)
}

// firstVariable returns the index of an ANF's first variable.
func (o *Options) firstVariable() int {
	if o.FromOne {
		return 1
	}
	return 0
}

// readResult reads a result, or the JSON of a search or a report.
func readResult(s *scanner) (*boolfn.Func, string, error) {
	// The whole text is held in memory, so its limit is lower. The largest table still fits.
	const limit = MaxBytes / 8
	rest, err := io.ReadAll(io.LimitReader(s.in, limit))
	if err != nil {
		return nil, "", err
	}
	if len(rest) == limit {
		return nil, "", text.TooLarge(limit)
	}

	// The scanner has taken the opening brace and the lines before it. They are put back, so that
	// an error names the right line.
	taken := strings.Repeat("\n", int(s.line)-1) + "{"
	var file struct {
		Format int
		Hex    string
		Best   *struct{ Hex string }
	}
	err = strictjson.Decode(append([]byte(taken), rest...), &file)
	if err != nil {
		return nil, "", err
	}
	if file.Format > store.Format {
		return nil, "", fmt.Errorf("it has format version %d, and this release reads up to %d; use a newer release",
			file.Format, store.Format)
	}

	hex := file.Hex
	if file.Best != nil {
		hex = file.Best.Hex
	}
	if hex == "" {
		return nil, "", errors.New(`it is JSON without a "hex" key; give a run's best.json, or a record`)
	}
	f, err := boolfn.ParseHex(hex)
	if err != nil {
		return nil, "", fmt.Errorf(`its "hex": %w`, err)
	}
	return f, "a result file", nil
}
