package forms

import (
	_ "embed"
	"encoding/json"
	"io"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/criteria"
)

//go:embed check.py
var sageScript string

// WriteSage writes a script that rebuilds f in Sage and checks the given claims.
// It holds numbers and hex alone, and no word of a user's.
func WriteSage(w io.Writer, f *boolfn.Func, r *criteria.Report, s criteria.Spectral) error {
	exact := map[int]int{}
	for _, pair := range r.FAA {
		if pair.D != nil {
			exact[pair.E] = *pair.D
		}
	}
	claims, err := json.MarshalIndent(map[string]any{
		"n": r.N, "modulus": field.New(r.N).Modulus(), "weight": r.Weight, "nonlinearity": r.Nonlinearity,
		"degree": r.Degree, "algebraic_immunity": r.AI, "faa": exact, "correlation_immunity": s.CorrelationImmunity,
		"resiliency": s.Resiliency, "absolute_indicator": s.AbsoluteIndicator, "sum_of_squares_indicator": s.SumOfSquares,
	}, "", "    ")
	if err != nil {
		return err
	}
	var table strings.Builder
	for rest := f.Hex(); rest != ""; rest = rest[min(len(rest), 64):] {
		table.WriteString("\n" + rest[:min(len(rest), 64)])
	}
	_, err = strings.NewReplacer("@TABLE@", table.String()+"\n", "@CLAIMS@", "\n"+string(claims)+"\n").WriteString(w, sageScript)
	return err
}
