package protocol

import (
	"fmt"
	"slices"
	"strings"

	"polarsearch/core/family"
)

// oddN is the word by which a plugin says that it knows functions of an odd number of variables.
const oddN = "odd_n"

// namedFrames is the word by which it says that it keeps the frames of a task under their name.
const namedFrames = "named_frames"

// firstFamilies are those of the first release, which every plugin knows without saying so.
var firstFamilies = []string{family.Polar, family.Band, family.Bent}

// Known returns the words for a Description's Knows, for a plugin that knows all that this release can ask.
func Known() []string {
	words := []string{oddN, namedFrames}
	for _, name := range family.Names() {
		if !slices.Contains(firstFamilies, name) {
			words = append(words, name)
		}
	}

	// The requirements of a good function are those of the first release.
	for _, key := range family.RequirementKeys() {
		if family.Good().Level(key.Name) == 0 {
			words = append(words, key.Name)
		}
	}
	return words
}

// CheckKnows returns an error if a search of the named family in n variables asks for something that the
// plugin does not say that it knows. Such a plugin would pass over it in silence, or fail in obscure words.
func (d *Description) CheckKnows(familyName string, n int, r family.Requirements) error {
	var words, things []string
	need := func(word, thing string) {
		if !slices.Contains(d.GetKnows(), word) {
			words = append(words, fmt.Sprintf("%q", word))
			things = append(things, thing)
		}
	}

	if !slices.Contains(firstFamilies, familyName) {
		need(familyName, "the "+familyName+" family")
	}
	if n%2 == 1 {
		need(oddN, "odd n")
	}
	for _, key := range family.RequirementKeys() {
		if r.Level(key.Name) > family.Good().Level(key.Name) {
			need(key.Name, "the requirement "+key.Name)
		}
	}
	if words == nil {
		return nil
	}

	// A plugin that lists nothing is of the first release, and its SDK or plumbing is what it lacks.
	remedy := "teach the plugin"
	if len(d.GetKnows()) == 0 {
		remedy = "update it: build a Go plugin again with this release's SDK, and give a Python one " +
			"the polarsearch.py and strategy.binpb that `search plugin new` writes now"
	}
	return fmt.Errorf("it does not know %s, which this search needs. Use a built-in strategy such as tabu, or %s. "+
		"A plugin that can do this lists %s under knows, as docs/protocol.md explains",
		strings.Join(things, " or "), remedy, strings.Join(words, " and "))
}
