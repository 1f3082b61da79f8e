package store

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"polarsearch/core/family"
)

// commonFrameKeys are those of a stored frame of any family. What is under "own" is checked when the frame is built.
var commonFrameKeys = []string{"family", "m", "n"}

// CheckFrameKeys returns an error if a stored frame has keys of another family. Building the frame would
// pass over them, but a reader would take them for facts. The error goes on from words that name the frame.
func CheckFrameKeys(spec family.Spec) error {
	space := family.Space{Family: spec.Family, M: spec.M, N: spec.N}
	if space.Check() != nil {
		// There are no keys to hold it to, and building the frame says why.
		return nil
	}

	spec.Own = ""
	data, err := json.Marshal(spec)
	if err != nil {
		return fmt.Errorf("is damaged: %w", err)
	}
	var foreign map[string]any
	err = json.Unmarshal(data, &foreign)
	if err != nil {
		return fmt.Errorf("is damaged: %w", err)
	}

	for _, name := range commonFrameKeys {
		delete(foreign, name)
	}
	for _, key := range space.Keys() {
		delete(foreign, key.Name)
	}
	if len(foreign) == 0 {
		return nil
	}
	names := slices.Sorted(maps.Keys(foreign))
	return fmt.Errorf("has keys that the family %s does not have: %s", spec.Family, strings.Join(names, ", "))
}
