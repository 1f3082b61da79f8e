package forms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/heading"
	"polarsearch/host/internal/function/forms/scan"
)

// An input is the text after the heading, with all that is known about it. Each parser has one of its own.
type input struct {
	s *scan.Scanner
	Options
	*heading.Heading

	// ownForm is Support or Univariate if the comments hold the header that Write gives that form.
	ownForm string
}

func (in *input) isGuessed() bool { return in.Form == guessed }

// hasColumns reports whether a header names several.
func (in *input) hasColumns() bool { return in.Header != nil && len(in.Header.Names) > 1 }

// takeLabel returns the label, for a form in which it names the first part and not the whole.
func (in *input) takeLabel() string {
	label := in.Label.Text
	own := *in.Heading
	own.Label = heading.Text{}
	in.Heading = &own
	return label
}

// A parsed is what a parser has made of the whole text.
type parsed struct {
	// outputs holds a function, or the output bits of an S-box from the lowest.
	outputs []*boolfn.Func
	Account

	// unlikely is set if the text is hardly ever meant so. It is then read so only if no other form accepts it.
	unlikely bool
	// mayBeFigure is set if the text could be a short decimal number.
	mayBeFigure bool
	// usesField is set if --modulus has a meaning for the form, and usesNames if --compact has.
	usesField, usesNames bool
}

func parsedFunction(f *boolfn.Func, words string) *parsed {
	return &parsed{outputs: []*boolfn.Func{f}, Account: Account{Form: words}}
}

func (p *parsed) n() int { return p.outputs[0].N() }

func (p *parsed) reading() Reading { return Reading{Func: p.outputs[0], Account: p.Account} }

func (p *parsed) warn(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

// errUnlike is the error of a parser that sees no sign of its form, and so has nothing to tell the user.
var errUnlike = expr.ErrUnlike

// An attempt is the outcome of one parser.
type attempt struct {
	form
	input
	*parsed
	err error
}

// detect reads the heading, and then the rest in the one of the forms that accepts it.
func detect(s *scan.Scanner, o Options, forms []form) (*parsed, error) {
	in, err := begin(s, o)
	// If the input broke off, that is the cause of whatever was made of it.
	if s.Err != nil {
		return nil, s.Err
	}
	if err != nil {
		return nil, err
	}

	attempts := in.tryEach(forms)
	if len(attempts) == 0 {
		return nil, errNoSuchForm
	}
	var accepted []*attempt
	for _, a := range attempts {
		if a.s.Err != nil {
			return nil, a.s.Err
		}
		if a.err == nil {
			accepted = append(accepted, a)
		}
	}
	if len(accepted) == 0 {
		return nil, in.furthest(attempts)
	}
	return choose(accepted), nil
}

// choose returns the first likely reading, with a warning for each other one.
func choose(accepted []*attempt) *parsed {
	firstLikely := slices.IndexFunc(accepted, func(a *attempt) bool { return !a.unlikely })
	chosen := accepted[max(firstLikely, 0)]
	for _, rival := range accepted {
		if rival != chosen && !rival.unlikely {
			chosen.warnOf(rival)
		}
	}
	chosen.complete(chosen.parsed)
	return chosen.parsed
}

// errNoSuchForm is the error of flags with which no form is tried.
var errNoSuchForm = errors.New("no form has these flags")

// begin reads the heading, and takes from it what it says of the form.
func begin(s *scan.Scanner, o Options) (*input, error) {
	known := heading.Known{
		IsExpression: o.Form == ANF,
		IsHex:        o.Form == Hex || o.Form == HexMSB || o.hasExtension(".hex"),
		IsOneOfMany:  o.isLine && o.Form != Decimal,
	}
	head, content, err := heading.Read(s, known)
	if err != nil {
		return nil, err
	}
	in := &input{s: content, Options: o, Heading: head}
	if head.IsSageHex && in.isGuessed() {
		in.Form = Hex
	}
	if err := in.takeOwnForm(); err != nil {
		return nil, err
	}

	// A polynomial with no terms has nothing but its header.
	switch {
	case content.C != scan.End || in.ownForm == Univariate:
		return in, nil
	case head.Label.Text != "":
		return nil, content.Errorf("it is empty after its label: there is no function in it")
	}
	return nil, ErrEmpty
}

// tryEach gives the whole text to the parser of each form that --input allows.
func (in *input) tryEach(forms []form) []*attempt {
	var attempts []*attempt
	for _, f := range forms {
		if slices.Contains(f.inputs, in.Form) {
			attempts = append(attempts, &attempt{form: f, input: *in})
		}
	}
	in.s.Share(len(attempts), func(i int, own *scan.Scanner) {
		a := attempts[i]
		a.s = own
		a.parsed, a.err = a.parse(&a.input)
		if a.err == nil && in.N != 0 && a.n() != in.N {
			a.err = fmt.Errorf("read as %s it has %d variables, but --n says %d", a.parsed.Form, a.n(), in.N)
		}
	})
	return attempts
}

// furthest returns the error of the parser that has read the most. Among equals it is that which blames the
// latest place, and then the first.
func (in *input) furthest(attempts []*attempt) error {
	failed := slices.DeleteFunc(attempts, func(a *attempt) bool { return errors.Is(a.err, errUnlike) })
	switch {
	case len(failed) == 0 && in.isGuessed():
		return in.s.Errorf("what begins here has none of the forms; name one with --input to learn its fault")
	case len(failed) == 0:
		return in.s.Errorf("what begins here has not the form %s", in.Form)
	}
	blamed := func(a *attempt) scan.Position {
		if placed, ok := errors.AsType[*scan.Error](a.err); ok {
			return placed.Position
		}
		return scan.Position{Line: math.MaxInt}
	}
	return slices.MaxFunc(failed, func(a, b *attempt) int {
		return cmp.Or(a.s.Taken()-b.s.Taken(), blamed(a).Compare(blamed(b)))
	}).err
}

// warnOf warns of another form that accepts the text too, unless that reads the same.
func (a *attempt) warnOf(rival *attempt) {
	if slices.EqualFunc(a.outputs, rival.outputs, (*boolfn.Func).Equal) {
		return
	}
	confirm := "--input " + a.inputs[0]
	other := fmt.Sprintf("--input %s, for n = %d", rival.inputs[0], rival.n())
	if lacksName := a.inputs[0] == guessed || rival.inputs[0] == guessed || !a.isGuessed(); lacksName {
		confirm = fmt.Sprint("--n ", a.n())
		other = fmt.Sprint("--n ", rival.n())
	}
	a.warn("it is read as %s, with n = %d (%s confirms that); if it is %s, give %s",
		a.name, a.n(), confirm, rival.name, other)
}
