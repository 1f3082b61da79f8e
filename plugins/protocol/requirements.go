package protocol

import (
	"fmt"
	"maps"
	"slices"

	"polarsearch/core/family"
)

// NewRequirements encodes what a run asks for, for a Task.
func NewRequirements(r family.Requirements) *Requirements {
	encoded := &Requirements{Oai: r.OAI, Degree: r.Degree, Faa: r.FAA}

	inFields := encoded.fields()
	for _, key := range family.RequirementKeys() {
		level := r.Level(key.Name)
		if level == inFields.Level(key.Name) {
			continue
		}
		if encoded.Others == nil {
			encoded.Others = map[string]int32{}
		}
		encoded.Others[key.Name] = int32(level)
	}
	return encoded
}

// fields returns the requirements that have fields of their own in the message.
func (r *Requirements) fields() family.Requirements {
	return family.Requirements{OAI: r.GetOai(), Degree: r.GetDegree(), FAA: r.GetFaa()}
}

// Decode returns what a run asks for. It returns an error for a requirement of a later release.
func (r *Requirements) Decode() (family.Requirements, error) {
	decoded := r.fields()
	for _, key := range slices.Sorted(maps.Keys(r.GetOthers())) {
		if err := decoded.SetLevel(key, int(r.GetOthers()[key])); err != nil {
			const cause = "the task has a requirement that this plugin does not know; build it with the host's SDK: %w"
			return family.Requirements{}, fmt.Errorf(cause, err)
		}
	}
	return decoded, nil
}
