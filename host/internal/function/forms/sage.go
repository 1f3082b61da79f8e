package forms

import (
	_ "embed"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/criteria"
)

//go:embed check.py
var sageScript string

// WriteSage writes a script that rebuilds f in Sage and checks the given claims.
// It holds numbers and hex alone, and no word of a user's.
func WriteSage(w io.Writer, f *boolfn.Func, r *criteria.Report, s criteria.Spectral, a *criteria.Annihilators) error {
	// The script checks each d(e) that is known exactly, and no bound.
	exact := map[int]int{}
	for _, pair := range r.FAA {
		if pair.D != nil {
			exact[pair.E] = *pair.D
		}
	}

	// A criterion that was not computed is null, which the script reports as not checked.
	claims := map[string]any{
		"n":                        r.N,
		"modulus":                  field.New(r.N).Modulus(),
		"weight":                   r.Weight,
		"nonlinearity":             r.Nonlinearity,
		"degree":                   r.Degree,
		"algebraic_immunity":       r.AI,
		"faa":                      exact,
		"correlation_immunity":     s.CorrelationImmunity,
		"resiliency":               s.Resiliency,
		"absolute_indicator":       s.AbsoluteIndicator,
		"sum_of_squares_indicator": s.SumOfSquares,
		"propagation":              s.Propagation,
		"linear_structures":        s.LinearStructures,
	}

	// The long lists are claims only where the user has asked for them.
	if s.Walsh != nil {
		claims["walsh"] = s.Walsh
	}
	if s.Autocorrelation != nil {
		claims["autocorrelation"] = s.Autocorrelation
	}
	if a != nil {
		claims["annihilators"] = a
	}
	claimsJSON, err := json.MarshalIndent(claims, "", "    ")
	if err != nil {
		return err
	}

	const digitsPerLine = 64
	var table strings.Builder
	for line := range slices.Chunk([]byte(f.Hex()), digitsPerLine) {
		table.Write(line)
		table.WriteByte('\n')
	}

	blanks := strings.NewReplacer(
		"@TABLE@", "\n"+table.String(),
		"@CLAIMS@", "\n"+string(claimsJSON)+"\n",
	)
	_, err = blanks.WriteString(w, sageScript)
	return err
}
