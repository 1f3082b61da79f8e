package verify

import (
	"fmt"
	"slices"
)

// An Outcome is what recomputing one file's claims showed.
type Outcome struct {
	Path string
	// Agreed lists the claims that hold.
	Agreed []string
	// Mismatches lists the claims that do not.
	Mismatches []string
	// NotChecked lists the claims that were not recomputed, and the requirements that stay open.
	NotChecked []string
	// LeftOut says what did not fit in memory, if that kept a claim from being checked.
	LeftOut []string
}

// Confirmed reports whether nothing is wrong, and nothing that was asked for had to be left out.
func (o *Outcome) Confirmed() bool { return len(o.Mismatches) == 0 && len(o.LeftOut) == 0 }

func (o *Outcome) fail(format string, args ...any) {
	o.Mismatches = append(o.Mismatches, fmt.Sprintf(format, args...))
}

// failOn notes an error as a mismatch, unless it is nil.
func (o *Outcome) failOn(err error) {
	if err != nil {
		o.fail("%v", err)
	}
}

// include adds the faults and the gaps of a part of the file, and says where each fault is.
func (o *Outcome) include(place string, part *Outcome) {
	for _, mismatch := range part.Mismatches {
		o.fail("%s: %s", place, mismatch)
	}
	o.NotChecked = appendNew(o.NotChecked, part.NotChecked)
	o.LeftOut = appendNew(o.LeftOut, part.LeftOut)
}

// appendNew appends those items that the list does not have yet.
func appendNew(list, items []string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
