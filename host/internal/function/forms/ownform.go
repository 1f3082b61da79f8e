package forms

import (
	"fmt"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// These match the comments that Write puts above a support and a polynomial, by which those read back with no
// flag. The signs outside ASCII may be anything, since an editor may have saved them in another encoding.
var (
	supportHeader    = lazy.Regexp(`f\(0\) = ([01]), and f\(\S+\^i\) = 1 for these i`)
	univariateHeader = lazy.Regexp(`f\(x\) is the sum of \S+\^j\S+x\^i over these lines`)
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

func isOwnHeader(comment scan.Comment) bool { return ownFormOf(comment.Text) != "" }

// takeOwnForm lets such a header before the function stand for --input.
func (in *input) takeOwnForm() error {
	for _, comment := range in.s.Comments {
		if isOwnHeader(comment) {
			in.ownForm = ownFormOf(comment.Text)
		}
	}
	if in.ownForm == "" {
		return nil
	}

	form := Univariate
	if in.ownForm == Support {
		form = Exponents
	}
	if !in.isGuessed() && in.Form != in.ownForm && in.Form != form {
		return fmt.Errorf("its header says that its form is %s, but --input says %s", in.ownForm, in.Form)
	}
	in.Form = form
	return nil
}

// ownValueAtZero is for a text that has been read. It returns the f(0) that the header of a support gives, or else 0.
func (in *input) ownValueAtZero() (value int, err error) {
	headers := 0
	for _, comment := range in.s.Comments {
		if !isOwnHeader(comment) {
			continue
		}
		headers++
		if headers > 1 || in.ownForm == "" {
			return 0, comment.Errorf("a second function begins here, and a file holds one")
		}
		if match := supportHeader().FindStringSubmatch(comment.Text); match != nil && match[1] == "1" {
			value = 1
		}
	}
	return value, nil
}
