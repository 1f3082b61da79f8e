// Package forms reads Boolean functions as people save and paste them, and writes
// them for other tools. It never pads or drops: what does not fit is an error with a place.
package forms

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/store"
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
}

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
	object     = regexp.MustCompile(`^\{\s*"\w+"\s*:`)
)

// Read returns the function in r, and says in words which form it had.
func Read(r io.Reader, o Options) (f *boolfn.Func, form string, err error) {
	s := newScanner(text.Decode(r))
	s.skipSpace()
	left := assignment.FindString(s.rest(1024))
	s.skip(left)
	s.skipSpace()
	switch head := s.rest(1024); {
	case s.c == end:
		err = errors.New("it is empty: there is no function in it")
	case object.MatchString(head):
		f, form, err = readResult(s)
	case o.Form == ANF || o.Form == "" && (polynomial.MatchString(head) || strings.EqualFold(filepath.Ext(o.Name), ".anf")):
		o.declare(left)
		f, form, err = readANF(s, o)
	default:
		if o.Form == "" && sageHex.MatchString(head) {
			o.Form = Hex
		}
		s.skip(strings.TrimSuffix(wrapper.FindString(head), "("))
		f, form, err = readDigits(s, o)
	}
	if err = cmp.Or(s.err, err); err != nil {
		return nil, "", err
	}
	if o.N != 0 && o.N != f.N() {
		return nil, "", fmt.Errorf("read as %s it has %d variables, but --n says %d", form, f.N(), o.N)
	}
	return f, form, nil
}

// declare takes the variables from the left side of "f(x1, …, x4) =", where no flag gave them.
func (o *Options) declare(left string) {
	if m := variables.FindStringSubmatch(left); m != nil {
		last, _ := strconv.Atoi(m[2])
		if o.FromOne = o.FromOne || m[1] == "1"; !o.FromOne {
			last++
		}
		o.N = cmp.Or(o.N, min(last, boolfn.MaxN))
	}
}

// readResult reads a result, or the JSON of a search or a report.
func readResult(s *scanner) (*boolfn.Func, string, error) {
	var file struct {
		Format int
		Hex    string
		Best   *struct{ Hex string }
	}
	const limit = MaxBytes / 8
	limited := &io.LimitedReader{R: s.in, N: limit}
	decoder := json.NewDecoder(io.MultiReader(strings.NewReader("{"), limited))
	err := decoder.Decode(&file)
	if file.Best != nil {
		file.Hex = file.Best.Hex
	}
	switch {
	case limited.N == 0:
		return nil, "", text.TooLarge(limit)
	case err != nil:
		return nil, "", fmt.Errorf("it is not valid JSON: %w", err)
	case decoder.More():
		return nil, "", errors.New("it holds more than one JSON object; give one result")
	case file.Format > store.Format:
		return nil, "", fmt.Errorf("it has format version %d, and this release reads up to %d; use a newer release", file.Format, store.Format)
	case file.Hex == "":
		return nil, "", errors.New(`it is JSON without a "hex" key; give a run's best.json, or a record`)
	}
	f, err := boolfn.ParseHex(file.Hex)
	if err != nil {
		return nil, "", fmt.Errorf(`its "hex": %w`, err)
	}
	return f, "a result file", nil
}
