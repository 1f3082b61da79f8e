package forms

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/expr"
)

// ParseFields returns the degrees in a text such as "3,3".
func ParseFields(written string) (degrees [2]int, err error) {
	first, second, _ := strings.Cut(written, ",")
	for i, part := range []string{first, second} {
		degrees[i], err = strconv.Atoi(strings.TrimSpace(part))
		if err != nil || degrees[i] < 1 || degrees[i] > boolfn.MaxN || degrees[0]+degrees[1] > boolfn.MaxN {
			return [2]int{}, fmt.Errorf("use two degrees from 1 whose sum is at most %d, such as 3,3", boolfn.MaxN)
		}
	}
	return degrees, nil
}

// parseBivariate reads a Boolean function such as Tr(x*y^6), over the fields that --fields gives.
func parseBivariate(in *input) (*parsed, error) {
	a, b := in.Fields[0], in.Fields[1]
	if in.N != 0 && in.N != a+b {
		return nil, fmt.Errorf("--fields %d,%d gives %d variables, but --n says %d", a, b, a+b, in.N)
	}
	kx, ky := field.New(a), field.New(b)
	if in.Modulus != "" {
		k, err := ParseModulus(in.Modulus)
		if err != nil {
			return nil, fmt.Errorf("--modulus: %w", err)
		}
		if k.N() != a || k.N() != b {
			return nil, fmt.Errorf("--modulus is for both fields, so it goes with --fields %d,%[1]d", k.N())
		}
		kx, ky = k, k
	}

	f, hasRoot, err := expr.ReadBivariate(in.s, kx, ky)
	if errors.Is(err, expr.ErrNotBoolean) {
		return nil, advised(err, "for its trace write Tr(…)")
	}
	if err != nil {
		return nil, err
	}
	p := in.parsedOver(kx, f, fmt.Sprintf("a polynomial in x, on the low bits, in %s, and y in %s",
		fieldWords(kx), fieldWords(ky)))
	in.warnOfTerms(p, []expr.Variable{expr.Letter("x"), expr.Letter("y")}, false)
	if hasRoot {
		p.warnIfNotPrimitive(kx, "a")
	}
	return p, nil
}
