package forms

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// These match the comments that Write puts above a support and a polynomial. The signs outside ASCII
// may be anything, since an editor may have saved them in another encoding.
var (
	fieldHeader      = lazy.Regexp(`GF\(2\^(\d+)\) modulo ([^,;"]*)`)
	supportHeader    = lazy.Regexp(`f\(0\) = ([01]), and f\(\S+\^i\) = 1 for these i`)
	univariateHeader = lazy.Regexp(`f\(x\) is the sum of \S+\^j\S+x\^i over these lines`)

	polynomialInText = lazy.Regexp(`(\pL(\^\{?\d+\}?)? *\+ *)+1\b`)

	// modulusTerm matches one term of a polynomial over GF(2), and captures its letter and its exponent.
	modulusTerm = lazy.Regexp(`^(\pL)(?:(?:\^|\*\*)[{(]?(\d\d?)[})]?)?$`)
)

// ownFormOf returns the form whose header the comment is, or "".
func ownFormOf(comment string) string {
	switch {
	case !strings.Contains(comment, "these"):
	case supportHeader().MatchString(comment):
		return Support
	case univariateHeader().MatchString(comment):
		return Univariate
	}
	return ""
}

// ParseModulus returns the field of a polynomial such as "x^4 + x + 1", or of its bits such as "0x13".
func ParseModulus(written string) (*field.Field, error) {
	written = strings.Join(strings.Fields(written), "")
	if strings.HasPrefix(written, "0x") || strings.HasPrefix(written, "0b") {
		modulus, err := strconv.ParseUint(written, 0, 32)
		if err != nil {
			return nil, fmt.Errorf("these are not the bits of a polynomial of degree 1 to %d", field.MaxN)
		}
		return field.NewModulo(uint32(modulus))
	}

	var modulus uint32
	letter := ""
	for term := range strings.SplitSeq(written, "+") {
		degree := 0
		if term != "1" {
			match := modulusTerm().FindStringSubmatch(term)
			if match == nil || (letter != "" && match[1] != letter) {
				return nil, errors.New("write the polynomial as in x^4 + x + 1, or its bits as in 0x13")
			}
			letter = match[1]
			degree = 1
			if match[2] != "" {
				// The pattern has matched one or two digits, so this cannot fail.
				degree, _ = strconv.Atoi(match[2])
			}
		}
		if degree > field.MaxN {
			return nil, fmt.Errorf("the polynomial has degree %d, and the limit is %d", degree, field.MaxN)
		}
		if modulus>>degree&1 == 1 {
			return nil, fmt.Errorf("the polynomial has the term %s twice", term)
		}
		modulus |= 1 << degree
	}
	return field.NewModulo(modulus)
}

// field returns the field that --modulus, the input's header or --n gives. They must agree.
func (in *input) field() (*field.Field, error) {
	var k *field.Field
	if in.Modulus != "" {
		var err error
		if k, err = ParseModulus(in.Modulus); err != nil {
			return nil, fmt.Errorf("--modulus: %w", err)
		}
	}

	for _, comment := range in.s.Comments {
		match := fieldHeader().FindStringSubmatch(comment.Text)
		if match == nil {
			continue
		}
		stated, err := ParseModulus(match[2])
		if err != nil {
			return nil, comment.Errorf("%v", err)
		}
		if strconv.Itoa(stated.N()) != match[1] {
			return nil, comment.Errorf("%s does not give GF(2^%s)", stated.Modulus(), match[1])
		}
		if k != nil && k.Modulus() != stated.Modulus() {
			return nil, comment.Errorf("this says that the field is modulo %s, but %s was given",
				stated.Modulus(), k.Modulus())
		}
		k = stated
	}

	switch {
	case k == nil && in.N == 0:
		return nil, in.s.Errorf("a function over GF(2^n) does not show its n; " +
			"give --n, or the field's polynomial with --modulus")
	case k == nil:
		k = field.New(in.N)
	case in.N != 0 && in.N != k.N():
		return nil, fmt.Errorf("the field modulo %s has n = %d, but --n says %d", k.Modulus(), k.N(), in.N)
	}
	in.usedField = k
	return k, nil
}

// warnOfField warns if --modulus was of no use, or if a title or a comment has another polynomial for the field.
func (in *input) warnOfField(reading *Reading) {
	k := in.usedField
	if k == nil {
		if in.Modulus != "" {
			reading.warn("--modulus has no effect, since the function is not given over a field")
		}
		return
	}

	remarks := slices.Clone(in.titles)
	for _, comment := range in.s.Comments {
		remarks = append(remarks, comment.Text)
	}
	for _, written := range polynomialInText().FindAllString(strings.Join(remarks, "\n"), -1) {
		other, err := ParseModulus(written)
		if err == nil && other.N() == k.N() && other.Modulus() != k.Modulus() {
			reading.warn("the field is taken modulo %s, but the text has %s; if that is the field's polynomial, "+
				"give it with --modulus", k.Modulus(), other.Modulus())
		}
	}
}

// primitiveField is field for a form that gives elements by their exponents.
func (in *input) primitiveField() (*field.Field, error) {
	k, err := in.field()
	if err != nil {
		return nil, err
	}
	if !k.Generates(k.Exp(1)) {
		return nil, fmt.Errorf("the root of %s is not primitive, so its exponents do not name all elements; "+
			"give the minimal polynomial of the primitive element that is meant", k.Modulus())
	}
	return k, nil
}

func fieldWords(k *field.Field) string {
	return fmt.Sprintf("GF(2^%d) modulo %s", k.N(), k.Modulus())
}

// readOwnForm reads what Write wrote as a support or as a polynomial.
func (in *input) readOwnForm() (Reading, error) {
	agrees := in.Form == "" || in.Form == in.ownForm || (in.Form == Exponents && in.ownForm == Support)
	if !agrees {
		return Reading{}, fmt.Errorf("its header says that its form is %s, but --input says %s", in.ownForm, in.Form)
	}

	read := in.readTerms
	if in.ownForm == Support {
		read = func() (Reading, error) { return in.readSupport(true) }
	}
	reading, err := read()

	headers := 0
	for _, comment := range in.s.Comments {
		if ownFormOf(comment.Text) == "" {
			continue
		}
		headers++
		if headers > 1 {
			return Reading{}, comment.Errorf("a second function begins here, and a file holds one")
		}
		if match := supportHeader().FindStringSubmatch(comment.Text); err == nil && match != nil && match[1] == "1" {
			reading.Func.Flip(0)
		}
	}
	return reading, err
}

// readSupport reads the inputs at which the function is 1, or their exponents.
func (in *input) readSupport(asExponents bool) (Reading, error) {
	if in.FromOne {
		return Reading{}, errors.New("--from-one is for an ANF; a support counts from 0")
	}
	if !asExponents {
		if in.N == 0 {
			return Reading{}, in.s.Errorf("a support does not show its number of variables; give --n")
		}
		f, err := readSet(in.s, in.N, 1<<in.N, "input")
		return Reading{Func: f, Form: "a support: the inputs at which f is 1"}, err
	}

	k, err := in.primitiveField()
	if err != nil {
		return Reading{}, err
	}
	exponents, err := readSet(in.s, k.N(), uint64(k.Order()), "exponent")
	if err != nil {
		return Reading{}, err
	}
	f := boolfn.New(k.N())
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		f.Words()[x/64] |= uint64(exponents.At(uint32(i))) << (x % 64)
	}

	form := "a support in exponents of α, in " + fieldWords(k)
	if in.ownForm == "" {
		form += ", with f(0) = 0"
	}
	return Reading{Func: f, Form: form}, nil
}

// readSet reads distinct numbers below the limit, which is at most 2^n. Errors call each a noun.
func readSet(s *scan.Scanner, n int, limit uint64, noun string) (*boolfn.Func, error) {
	set := boolfn.New(n)
	r := newCellReader(s)
	rows := 0
	err := r.each(func(c *cell) error {
		if c.beginsRow {
			rows++
		} else if r.depth > 0 && rows > 1 {
			return c.Errorf("this is a second list, and a file holds one function")
		}

		// As a decimal number, a string of n bits would be out of range, so it has no second reading.
		base := uint64(10)
		if isBitString := c.bits && len(c.digits) == n && noun == "input"; isBitString {
			base = 2
		} else if c.padded() && !c.prefixed {
			return c.Errorf("%.40s has a leading zero; write decimal numbers without one, and hex with 0x", c.digits)
		}

		x, ok := c.number(base)
		if !ok || x >= limit {
			return c.Errorf("this is no %s: for n = %d they are 0 to %d, in decimal or with 0x", noun, n, limit-1)
		}
		if set.At(uint32(x)) == 1 {
			return c.Errorf("%s %d is in the support already", noun, x)
		}
		set.Flip(uint32(x))
		return nil
	})
	if err == nil && r.depth > 0 && rows > 1 && rows < r.count {
		return nil, s.Errorf("there are several lists, and a file holds one function")
	}
	return set, err
}

// readElements reads a support such as {0, 1, a^3}.
func (in *input) readElements() (Reading, error) {
	if in.Form != Support && !strings.Contains(in.s.Rest(lookAhead), ",") {
		return Reading{}, in.s.Errorf("this is one element of a field, and has no x; " +
			"if it is the whole support, give --input support")
	}
	k, err := in.primitiveField()
	if err != nil {
		return Reading{}, err
	}
	f, err := expr.ReadElements(in.s, k)
	return Reading{Func: f, Form: "a support of elements of " + fieldWords(k)}, err
}

// readTerms reads a line "i j" for each term α^j·x^i.
func (in *input) readTerms() (Reading, error) {
	start := in.s.Position
	k, err := in.primitiveField()
	if err != nil {
		return Reading{}, err
	}

	const lineHas = `each line is "i j", for the term α^j·x^i`
	var terms []expr.Term
	var seen bitSet
	r := newCellReader(in.s)
	err = r.each(func(c *cell) error {
		if isFirst := r.count%2 == 1; isFirst != c.beginsRow {
			return c.Errorf("%s, but here is a line of another length", lineHas)
		}
		value, ok := c.number(10)
		if !ok || value > uint64(k.Order()) {
			return c.Errorf("%s, and for n = %d no exponent is above %d", lineHas, k.N(), k.Order())
		}
		if !c.beginsRow {
			terms[len(terms)-1].Coefficient = k.Exp(int(value))
			return nil
		}
		if seen.has(value) {
			return c.Errorf("x^%d has a line already", value)
		}
		seen.put(value, 1)
		terms = append(terms, expr.Term{Exponent: uint32(value)})
		return nil
	})
	if err != nil {
		return Reading{}, err
	}
	if r.count%2 == 1 {
		return Reading{}, r.cell.Errorf("%s, but this one has no j", lineHas)
	}

	f, err := expr.Tabulate(k, terms)
	if err != nil {
		return Reading{}, start.Errorf("%v", err)
	}
	return Reading{Func: f, Form: "a univariate polynomial over " + fieldWords(k)}, nil
}

// polynomial reads an expression over the field, and returns its terms. The reading has all but the function.
func (in *input) polynomial() (*field.Field, []expr.Term, Reading, error) {
	k, err := in.field()
	if err != nil {
		return nil, nil, Reading{}, err
	}
	terms, root, err := expr.ReadPolynomial(in.s, k)
	if err != nil {
		return nil, nil, Reading{}, err
	}

	reading := Reading{Form: "a polynomial over " + fieldWords(k)}
	in.warnOfTerms(&reading)
	if root == "" {
		return k, terms, reading, nil
	}
	reading.Form += ", whose root is " + root
	if !k.Generates(k.Exp(1)) {
		reading.warn("%s is read as the root of %s, which is not primitive; if it is a primitive element, "+
			"give its minimal polynomial with --modulus", root, k.Modulus())
	}
	return k, terms, reading, nil
}

// readPolynomial reads a Boolean function such as Tr(a^3*x^7 + x^11).
func (in *input) readPolynomial() (Reading, error) {
	start := in.s.Position
	k, terms, reading, err := in.polynomial()
	if err != nil {
		return Reading{}, err
	}

	reading.Func, err = expr.Tabulate(k, terms)
	if errors.Is(err, expr.ErrNotBoolean) {
		return Reading{}, start.Errorf("%v in %s; for its trace write Tr(…), and for an S-box %s",
			err, fieldWords(k), sboxAdvice)
	}
	if err != nil {
		return Reading{}, start.Errorf("%v", err)
	}
	return reading, nil
}
