package ledger

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"slices"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
)

// StartWalker stands for the config's start in an Origin. The start is found in round 0.
const StartWalker = -1

// An Origin says who found a function, and when.
type Origin struct {
	Strategy        string `json:"strategy"`
	StrategyVersion string `json:"strategy_version"`
	Walker          int    `json:"walker"`
	Round           int64  `json:"round"`
	// Steps is the walker's total by the end of that round.
	Steps int64 `json:"steps"`
}

// An Entry is a function that became its walker's best, with what a check has shown of it.
// A later check makes a new entry for the same find; an entry that a Ledger holds is never changed.
//
// An entry stands until it is Refused. One that stands either Passes, or still has a requirement open.
// Apart from that it is Final once the final check has run, and Settled once that has no more to show.
type Entry struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Origin
	Frame int `json:"frame"`
	// Points is a family.Choice. It stays packed until it is needed.
	Points json.RawMessage `json:"points"`
	// Criteria always holds the nonlinearity.
	Criteria *criteria.Report `json:"criteria"`
	// Final is set once the final check has run, even if it had to leave something out.
	Final bool `json:"final,omitempty"`
	// Refusal names the requirement that the function has failed, if any.
	Refusal string `json:"refusal,omitempty"`

	// Source names the file and the line from which the entry was read.
	// It is empty if this process computed the entry.
	Source string `json:"-"`
}

// Nonlinearity returns that of the entry's function.
func (e *Entry) Nonlinearity() int { return *e.Criteria.Nonlinearity }

// Refused reports whether the function has failed a requirement.
func (e *Entry) Refused() bool { return e.Refusal != "" }

// Passes reports whether every requirement has been checked, and holds.
// An entry that is not refused and does not pass is still unchecked.
func (e *Entry) Passes(require family.Requirements) bool {
	// Only the ranks are ever put off. All else is tested before an entry is made.
	immunityOpen := require.NeedsAI() && e.Criteria.AI == nil
	attacksOpen := require.NeedsFAA() && e.Criteria.FAAGood == nil
	return !e.Refused() && !immunityOpen && !attacksOpen
}

// Settled reports whether the final check has nothing more to show of the function.
func (e *Entry) Settled() bool {
	return e.Refused() || e.Final && e.Criteria.LeftOut == nil
}

// Recheck returns the entry that a further check of the same function gives.
//
// A check under a low memory limit can show less than an earlier one did. Then the earlier
// criteria are kept, beside the note of what the new check had to leave out.
func (e *Entry) Recheck(report *criteria.Report, refusal string, final bool) *Entry {
	next := *e
	next.Criteria = report
	next.Refusal = refusal
	next.Final = final

	showsLess := slices.Compare(shown(report), shown(e.Criteria)) < 0
	if showsLess && refusal == "" {
		earlier := *e.Criteria
		earlier.LeftOut = report.LeftOut
		next.Criteria = &earlier
		return &next
	}

	next.Source = ""
	return &next
}

// A Key tells one find from another. Entries with the same key are checks of the same find.
type Key struct {
	walker, frame int
	round         int64
	points        [sha256.Size]byte
}

// Key returns the key of the entry's find.
func (e *Entry) Key() Key {
	return Key{walker: e.Walker, frame: e.Frame, round: e.Round, points: sha256.Sum256(e.Points)}
}

// knowsMore reports whether e should take the place of another entry for the same find.
// It does not ask which is the later one, so that shards can be merged in any order.
func (e *Entry) knowsMore(other *Entry) bool {
	order := cmp.Or(
		count(e.Refused())-count(other.Refused()),
		count(e.Settled())-count(other.Settled()),
		slices.Compare(shown(e.Criteria), shown(other.Criteria)),
		count(e.Final)-count(other.Final),
	)
	return order > 0
}

// shown measures how much a report has settled, with the weightiest measure first.
func shown(r *criteria.Report) []int {
	exactDegrees := 0
	for _, pair := range r.FAA {
		exactDegrees += count(pair.D != nil)
	}
	return []int{count(r.AI != nil), count(r.FAAGood != nil), r.FAACheckedTo, exactDegrees, count(r.FAI != nil)}
}

// count returns 1 for true and 0 for false.
func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
