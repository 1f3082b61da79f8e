package criteria

import (
	"fmt"
	"slices"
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

// row words a value that was computed, unless it is nil.
func row[T any](name string, value *T) Row {
	if value == nil {
		return Row{Name: name, Value: NotChecked}
	}
	if b, ok := any(*value).(bool); ok {
		return Row{Name: name, Value: YesNo(b), How: Computed}
	}
	return Row{Name: name, Value: fmt.Sprint(*value), How: Computed}
}

// Rows words the report. Fast algebraic immunity is listed only if it is known.
func (r *Report) Rows() []Row {
	rows := []Row{
		row("nonlinearity", r.Nonlinearity),
		{Name: "balanced", Value: fmt.Sprintf("%s (weight %d)", YesNo(r.Balanced), r.Weight), How: Computed},
		row("degree", r.Degree),
		r.immunityRow(),
		r.verdictRow(),
	}
	if len(r.FAA) > 0 {
		span := fmt.Sprintf("for e = 1 to %d", len(r.FAA))
		rows = append(rows, Row{Name: "FAA profile d(e)", Value: r.Profile(), How: span})
	}
	if r.FAI != nil {
		rows = append(rows, row("fast algebraic immunity", r.FAI))
	}

	// The rows above say how each of its parts is known.
	good := row("good function", r.Good)
	good.How = ""

	// Siegenthaler's bound on the degree holds from three variables on.
	if !r.Resilient || r.N < 3 {
		return append(rows, good)
	}

	goodResilient := row("good 1-resilient function", r.GoodResilient)
	goodResilient.How = "1-resilient, OAI, FAA-good and of degree n − 2"
	good.How = "that takes degree n − 1, which resiliency rules out"
	return append(rows, goodResilient, good)
}

func (r *Report) immunityRow() Row {
	ai := row("algebraic immunity", r.AI)
	if r.AI == nil {
		if r.AIAtMost != nil {
			ai.Value = fmt.Sprintf("at most %d (not optimal)", *r.AIAtMost)
		}
		if r.AIAtLeast > 0 {
			ai.How = fmt.Sprintf("at least %d", r.AIAtLeast)
		}
		return ai
	}

	if *r.AI == immunity.Optimal(r.N) {
		ai.Value += " (optimal)"
	}
	switch {
	case r.Certificate == nil:
		ai.How = "computed by rank"
	case r.Known.AI == Both:
		ai.How = "proved by the coset certificate, and computed by rank"
	default:
		ai.How = "proved by the coset certificate"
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

// Profile lists d(1), d(2), …, with "≥" or "≤" before a bound and "?" where there is none.
func (r *Report) Profile() string {
	words := make([]string, len(r.FAA))
	for i, pair := range r.FAA {
		words[i] = pair.word()
	}
	return strings.Join(words, " ")
}

func (p Pair) word() string {
	switch {
	case p.D != nil:
		return fmt.Sprint(*p.D)
	case p.AtLeast != nil && p.AtMost != nil:
		return fmt.Sprintf("%d–%d", *p.AtLeast, *p.AtMost)
	case p.AtLeast != nil:
		return fmt.Sprint("≥", *p.AtLeast)
	case p.AtMost != nil:
		return fmt.Sprint("≤", *p.AtMost)
	}
	return "?"
}

// FieldName says which field the inputs stand for.
func FieldName(n int) string {
	return fmt.Sprintf("GF(2^%d) modulo %s, α = x", n, field.New(n).Modulus())
}

// Rows words the criteria that were computed.
func (s Spectral) Rows() []Row {
	squares := Row{Name: "sum-of-squares indicator", Value: NotChecked}
	if s.SumOfSquares != nil {
		squares.Value = s.SumOfSquares.String()
		squares.How = Computed
	}

	structures := Row{Name: "linear structures", Value: NotChecked}
	if s.LinearStructures != nil {
		structures.Value = fmt.Sprint("dimension ", len(s.LinearStructures))
		structures.How = Computed
	}

	rows := []Row{
		row("correlation immunity", s.CorrelationImmunity),
		row("resiliency", s.Resiliency),
		row("absolute indicator", s.AbsoluteIndicator),
		squares,
		row("W(0)", s.WalshAtZero),
		row("propagation", s.Propagation),
		structures,
	}
	return slices.DeleteFunc(rows, func(r Row) bool { return r.Value == NotChecked })
}

// DistributionText lists the Walsh values with their counts, or the outer ones if they are many.
func (s Spectral) DistributionText() string {
	const (
		mostShown = 16
		atEachEnd = 4
	)

	var words []string
	for _, c := range s.WalshDistribution {
		words = append(words, fmt.Sprintf("%d ×%d", c.Value, c.Count))
	}
	if len(words) <= mostShown {
		return strings.Join(words, ", ")
	}

	lowest := strings.Join(words[:atEachEnd], ", ")
	highest := strings.Join(words[len(words)-atEachEnd:], ", ")
	return fmt.Sprintf("%s, …, %s (--json lists all %d)", lowest, highest, len(words))
}
