package eval

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A column is one criterion, as tables, CSV and the summary of an S-box show it.
type column struct {
	// key is its name in CSV and among the worst, and head its shorter one in a table.
	key, head string
	// width is that of its values in a table, up to n = 16 or so, where they are wider than the head.
	width int
	// shown reports whether a request computes it.
	shown func(Request) bool
	// value is given a result that has criteria. It returns a bool, an int, a *big.Int,
	// words as a string, or nil for what was not computed.
	value func(*Result) any
	worst direction
}

// A direction says which values of a criterion are bad. False counts as less than true.
type direction int

const (
	noWorst direction = 0
	lowest  direction = -1
	highest direction = 1
)

var allColumns = []column{
	{key: "n", head: "n", width: 2, shown: always, value: func(r *Result) any { return r.N }},
	{key: "weight", head: "weight", shown: always, value: func(r *Result) any { return r.Weight }},
	{key: "balanced", head: "balanced", shown: always, worst: lowest, value: func(r *Result) any { return r.Balanced }},
	{
		key: "nonlinearity", head: "NL", width: 5, shown: with(Nonlinearity), worst: lowest,
		value: func(r *Result) any { return valueOf(r.Nonlinearity) },
	},
	{
		key: "degree", head: "degree", shown: with(Degree), worst: lowest,
		value: func(r *Result) any { return valueOf(r.Degree) },
	},
	{
		key: "algebraic_immunity", head: "AI", shown: Request.wantsAI, worst: lowest,
		value: func(r *Result) any { return valueOf(r.AI) },
	},
	{
		key: "faa_good", head: "FAA-good", shown: Request.wantsVerdict, worst: lowest,
		value: func(r *Result) any { return valueOf(r.FAAGood) },
	},
	{
		key: "fast_algebraic_immunity", head: "FAI", shown: with(FAI), worst: lowest,
		value: func(r *Result) any { return valueOf(r.FAI) },
	},
	{
		key: "good", head: "good", worst: lowest,
		shown: func(q Request) bool { return q.wants(Degree) && q.wantsVerdict() },
		value: func(r *Result) any { return valueOf(r.Good) },
	},
	{
		key: "correlation_immunity", head: "CI", shown: with(Correlation), worst: lowest,
		value: func(r *Result) any { return valueOf(r.CorrelationImmunity) },
	},
	{
		key: "resiliency", head: "res", shown: with(Correlation), worst: lowest,
		value: func(r *Result) any { return valueOf(r.Resiliency) },
	},
	{
		key: "absolute_indicator", head: "max|Δ|", shown: with(Indicators), worst: highest,
		value: func(r *Result) any {
			if r.AbsoluteIndicator == nil {
				return nil
			}
			return int(*r.AbsoluteIndicator)
		},
	},
	{
		key: "sum_of_squares_indicator", head: "ΣΔ²", width: 11, shown: with(Indicators), worst: highest,
		value: func(r *Result) any {
			if r.SumOfSquares == nil {
				return nil
			}
			return r.SumOfSquares
		},
	},
	{
		key: "propagation", head: "PC", shown: with(Propagation), worst: lowest,
		value: func(r *Result) any { return valueOf(r.Propagation) },
	},
	{
		key: "linear_dimension", head: "LS", shown: with(Propagation), worst: highest,
		value: func(r *Result) any {
			if r.LinearStructures == nil {
				return nil
			}
			return len(r.LinearStructures)
		},
	},
	{
		key: "walsh_at_zero", head: "W(0)", width: 5, shown: with(Walsh),
		value: func(r *Result) any { return valueOf(r.WalshAtZero) },
	},
	{key: "faa", head: "d(e)", width: 8, shown: with(FAA), value: func(r *Result) any { return r.Profile() }},
	{
		key: "walsh_distribution", head: "Walsh values", value: distribution,
		// It is long, so it takes a column only when it is named.
		shown: func(q Request) bool { return q.names(Walsh) },
	},
}

func always(Request) bool { return true }

func with(criterion string) func(Request) bool {
	return func(q Request) bool { return q.wants(criterion) }
}

func valueOf[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}

func distribution(r *Result) any {
	if r.WalshDistribution == nil {
		return nil
	}
	words := make([]string, len(r.WalshDistribution))
	for i, c := range r.WalshDistribution {
		words[i] = fmt.Sprintf("%d×%d", c.Value, c.Count)
	}
	return strings.Join(words, " ")
}

// columnsFor returns the columns of what a request computes.
func columnsFor(q Request) []column {
	return slices.DeleteFunc(slices.Clone(allColumns), func(c column) bool { return !c.shown(q) })
}

// magnitude returns a value that is no string as a number.
func magnitude(value any) *big.Int {
	switch value := value.(type) {
	case *big.Int:
		return value
	case int:
		return big.NewInt(int64(value))
	}
	if value == true {
		return big.NewInt(1)
	}
	return new(big.Int)
}
