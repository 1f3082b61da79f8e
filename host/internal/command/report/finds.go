package report

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/run/verify"
	"polarsearch/host/internal/sys/text"
)

// Finds are the functions of a run that are known to differ by more than an affine change.
type Finds struct {
	// Distinct has the first of each kind, the best first.
	Distinct []*ledger.Entry
	// All counts the finds that stand.
	All int
}

// NewFinds sorts out those of a run. Like a summary, it recomputes what it takes from the log.
// progress is told the share done.
func NewFinds(ctx context.Context, run *history.Run, progress func(done float64)) (*Finds, error) {
	standing := run.Ledger.Standers()
	finds := &Finds{All: len(standing)}

	seen := map[string]bool{}
	for i, e := range standing {
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		progress(float64(i) / float64(len(standing)))

		m, err := history.MemberOf(run.Frames, e)
		if err != nil {
			return nil, err
		}
		if kind := kindOf(m.Func); !seen[kind] {
			seen[kind] = true
			finds.Distinct = append(finds.Distinct, e)
		}
	}
	return finds, verify.Recompute(ctx, run, finds.Distinct)
}

// kindOf says how often each magnitude occurs among the Walsh coefficients, and in the autocorrelation.
// No affine change of the variables, and no affine function that is added, changes that.
func kindOf(f *boolfn.Func) string {
	spectrum := f.Walsh()
	return distribution(spectrum) + "; " + distribution(spectrum.Autocorrelation())
}

func distribution[S ~[]T, T int32 | int64](values S) string {
	counts := map[T]int{}
	for _, value := range values {
		counts[max(value, -value)]++
	}

	var pairs [][2]int64
	for _, magnitude := range slices.Sorted(maps.Keys(counts)) {
		pairs = append(pairs, [2]int64{int64(magnitude), int64(counts[magnitude])})
	}
	return fmt.Sprint(pairs)
}

// Results yields each distinct find in full, one at a time, since all together may not fit in memory.
func (f *Finds) Results(run *history.Run, use func(*store.Result) error) error {
	for _, e := range f.Distinct {
		result, err := run.Result(e)
		if err != nil {
			return err
		}
		err = use(result)
		if err != nil {
			return err
		}
	}
	return nil
}

// Words says what the list shows, and what it does not.
func (f *Finds) Words() string {
	const meaning = "The magnitudes of their Walsh or autocorrelation values are distributed differently, " +
		"which proves that no two are affine equivalent. The converse fails: one that is left out may be inequivalent too."
	return fmt.Sprintf("%d of %s are distinct. %s", len(f.Distinct), text.Count(f.All, "find"), meaning)
}
