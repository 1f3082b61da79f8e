package criteria

import (
	"fmt"
	"strings"

	"polarsearch/core/field"
	"polarsearch/core/immunity"
)

// A Row is one criterion in words, and how it is known.
type Row struct{ Name, Value, How string }

// YesNo returns "yes" or "no".
func YesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

func row[T any](name string, value *T) Row {
	if value == nil {
		return Row{name, NotChecked, ""}
	}
	if b, ok := any(*value).(bool); ok {
		return Row{name, YesNo(b), Computed}
	}
	return Row{name, fmt.Sprint(*value), Computed}
}

// Rows words the report. Fast algebraic immunity is listed only if it is known.
func (r *Report) Rows() []Row {
	rows := []Row{
		row("nonlinearity", r.Nonlinearity),
		{"balanced", fmt.Sprintf("%s (weight %d)", YesNo(r.Balanced), r.Weight), Computed},
		row("degree", r.Degree), r.immunityRow(), r.verdictRow(),
	}
	if len(r.FAA) > 0 {
		rows = append(rows, Row{"FAA profile d(e)", r.Profile(), fmt.Sprintf("for e = 1 to %d", len(r.FAA))})
	}
	if r.FAI != nil {
		rows = append(rows, row("fast algebraic immunity", r.FAI))
	}
	good := row("good function", r.Good)
	good.How = ""
	return append(rows, good)
}

func (r *Report) immunityRow() Row {
	ai := row("algebraic immunity", r.AI)
	if r.AI == nil {
		if r.AIAtLeast > 0 {
			ai.How = fmt.Sprintf("at least %d", r.AIAtLeast)
		}
		return ai
	}
	if ai.How = "computed by rank"; *r.AI == immunity.Optimal(r.N) {
		ai.Value += " (optimal)"
	}
	if r.Certificate != nil {
		if ai.How = "proved by the coset certificate"; r.Known.AI == Both {
			ai.How += ", and computed by rank"
		}
	}
	return ai
}

func (r *Report) verdictRow() Row {
	verdict := row("FAA-good", r.FAAGood)
	if r.FAAGood == nil && r.FAACheckedTo > 0 {
		verdict.How = fmt.Sprintf("passes for e ≤ %d, of %d", r.FAACheckedTo, len(r.FAA))
	}
	return verdict
}

// Profile lists d(1), d(2), …, with "≥" before a bound and "?" where there is none.
func (r *Report) Profile() string {
	var words []string
	for _, pair := range r.FAA {
		switch {
		case pair.D != nil:
			words = append(words, fmt.Sprint(*pair.D))
		case pair.AtLeast != nil:
			words = append(words, fmt.Sprint("≥", *pair.AtLeast))
		default:
			words = append(words, "?")
		}
	}
	return strings.Join(words, " ")
}

// FieldName says which field the inputs stand for.
func FieldName(n int) string {
	return fmt.Sprintf("GF(2^%d) modulo %s, α = x", n, field.New(n).Modulus())
}

// Rows words the criteria that were computed.
func (s Spectral) Rows() (rows []Row) {
	for _, r := range []Row{
		row("correlation immunity", s.CorrelationImmunity), row("resiliency", s.Resiliency),
		row("absolute indicator", s.AbsoluteIndicator), row("W(0)", s.WalshAtZero),
	} {
		if r.How != "" {
			rows = append(rows, r)
		}
		if r.Name == "absolute indicator" && s.SumOfSquares != nil {
			rows = append(rows, Row{"sum-of-squares indicator", s.SumOfSquares.String(), Computed})
		}
	}
	return rows
}

// DistributionText lists the Walsh values with their counts, or the outer ones if they are many.
func (s Spectral) DistributionText() string {
	const ends = 4
	var words []string
	for _, c := range s.WalshDistribution {
		words = append(words, fmt.Sprintf("%d ×%d", c.Value, c.Count))
	}
	if count := len(words); count > 4*ends {
		return fmt.Sprintf("%s, …, %s (--json lists all %d)", strings.Join(words[:ends], ", "), strings.Join(words[count-ends:], ", "), count)
	}
	return strings.Join(words, ", ")
}
