// Package lazy puts off work that would otherwise slow every start of the program, and of each built-in plugin.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp returns a function that gives the compiled pattern. Its first call panics if the pattern is not valid.
func Regexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
