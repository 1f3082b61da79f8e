package improve

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/shell"
	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
)

// Comparison returns the table of before and after. Its title says how the result comes from the function.
func (d *Diagnosis) Comparison(best *store.Result) *table.Table {
	t := &table.Table{Title: d.derivation(best), Head: []string{"", "before", "after", ""}}
	before := d.Report.Rows()
	if d.Report.Resilient || best.Resilient {
		t.Add("1-resilient", criteria.YesNo(d.Report.Resilient), criteria.YesNo(best.Resilient), criteria.Computed)
	}
	for _, row := range best.Rows() {
		t.Add(row.Name, valueBefore(before, row.Name), row.Value, row.How)
	}
	return t
}

// valueBefore returns the value in the row of a name. The two functions need not have the same rows.
func valueBefore(rows []criteria.Row, name string) string {
	i := slices.IndexFunc(rows, func(r criteria.Row) bool { return r.Name == name })
	switch {
	case i >= 0:
		return rows[i].Value
	case strings.Contains(name, "resilient"):
		// Only a resilient function has those rows.
		return criteria.YesNo(false)
	}
	return criteria.NotChecked
}

func (d *Diagnosis) derivation(best *store.Result) string {
	if best.Frame.Base != family.TableName(d.Func) {
		return "The result does not come from your function, but from the base of the run's start"
	}

	made := best.Derivation
	changed := fmt.Sprintf("The result is your function with %d of its %d values changed", made.Flipped, 1<<d.Func.N())
	linear := fmt.Sprintf("plus the linear function a·x for a = %d; the two tables differ at %d", made.Linear, made.Distance)
	switch {
	case made.Distance == 0:
		return "The search has found nothing better, so the result is your function itself"
	case made.Flipped == 0:
		return "The search has found nothing better than your function " + linear
	case made.Linear == 0:
		return changed
	}
	return changed + ", " + linear
}

// Repetition gives the config of the run in a folder, and the command that repeats it.
// isTimed says that the run ends by the clock.
func Repetition(dir, config string, isTimed bool) string {
	repeat := shell.Command("search", "--config", filepath.Join(dir, store.ConfigFile))

	var words strings.Builder
	if isTimed {
		fmt.Fprintf(&words, "This config takes the same path, as far as the machine gets in its time: %s\n", repeat)
	} else {
		fmt.Fprintf(&words, "This config repeats the run, with: %s\n", repeat)
	}
	for line := range strings.Lines(config) {
		if line != "\n" {
			words.WriteString("  " + line)
		}
	}
	return text.Lines(words.String())
}
