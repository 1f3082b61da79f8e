// Package suggest words the error for a name that is not among the valid ones.
package suggest

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longestName is how many characters of a wrong name are shown.
const longestName = 60

// mostEdits is how far even a long name may be from the one that is suggested.
const mostEdits = 3

// shortestBeginning is how much of a name must be there to be taken for its beginning.
const shortestBeginning = 3

// Unknown returns an error such as
// `unknown key "sed"; did you mean "seed"? The valid ones are m, seed`. It suggests a name only if one is near.
func Unknown(kind, name string, valid []string) error {
	if runes := []rune(name); len(runes) > longestName {
		name = string(runes[:longestName]) + "…"
	}
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q; there are none", kind, name)
	}

	all := strings.Join(valid, ", ")
	if near, ok := Near(name, valid); ok {
		return fmt.Errorf("unknown %s %q; did you mean %q? The valid ones are %s", kind, name, near, all)
	}
	return fmt.Errorf("unknown %s %q. The valid ones are %s", kind, name, all)
}

// Near returns the first of the valid names that takes the fewest edits to reach, whatever the case.
// If that is too many for a slip of the hand, it returns the first that begins with the name, if any does.
func Near(name string, valid []string) (near string, ok bool) {
	if len(valid) == 0 {
		return "", false
	}
	distance := func(other string) int {
		return levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(other))
	}
	near = slices.MinFunc(valid, func(a, b string) int { return distance(a) - distance(b) })

	// The table's name in a key such as family.t does not count, as all its keys share that.
	// Two letters that have changed places are two edits, which a name of four letters must allow.
	ownPart := name[strings.LastIndexByte(name, '.')+1:]
	allowed := min(utf8.RuneCountInString(ownPart)/2, mostEdits)
	if distance(near) <= allowed {
		return near, true
	}

	beginsWithIt := slices.IndexFunc(valid, func(other string) bool { return strings.HasPrefix(other, name) })
	if len(ownPart) >= shortestBeginning && beginsWithIt >= 0 {
		return valid[beginsWithIt], true
	}
	return "", false
}
