// Package suggest words the error for a name that is not among the valid ones.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestName is how many characters of a wrong name are shown.
const longestName = 60

// Unknown returns an error such as
// `unknown key "sed"; did you mean "seed"? The valid ones are m, seed`.
func Unknown(kind, name string, valid []string) error {
	if runes := []rune(name); len(runes) > longestName {
		name = string(runes[:longestName]) + "…"
	}
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q; there are none", kind, name)
	}
	return fmt.Errorf("unknown %s %q; did you mean %q? The valid ones are %s",
		kind, name, nearest(name, valid), strings.Join(valid, ", "))
}

// nearest returns the first of the valid names that takes the fewest edits to reach, whatever the case.
func nearest(name string, valid []string) string {
	distance := func(other string) int {
		return levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(other))
	}
	return slices.MinFunc(valid, func(a, b string) int { return distance(a) - distance(b) })
}
