package sdk

import (
	"fmt"
	"slices"

	"polarsearch/core/family"
)

// servedFamilies returns those that offer what a strategy needs, as its description lists them: none stands for all.
// named, unless it is empty, holds the only ones that the strategy wants.
func servedFamilies(needs family.Traits, named []string) ([]string, error) {
	offering := family.NamesOffering(needs)
	if len(offering) == len(family.Names()) {
		return named, nil
	}

	if len(named) > 0 {
		offering = slices.DeleteFunc(offering, func(name string) bool { return !slices.Contains(named, name) })
	}
	if len(offering) == 0 {
		return nil, fmt.Errorf("no family that the strategy may serve has frames with %v; lessen its Needs", needs)
	}
	return offering, nil
}

// Offers returns what frame i is like in this task. It does not build the frame. It panics unless 0 ≤ i < t.Frames().
func (t *Task) Offers(i int) family.Traits { return t.list().Specs()[i].Offers(t.Require) }

// checkNeeds returns an error unless some frame of the task has all that a strategy needs.
func (t *Task) checkNeeds(needs family.Traits) error {
	for i := range t.Frames() {
		if t.Offers(i).Has(needs) {
			return nil
		}
	}
	const cause = "it needs frames with %v; change [family], or use tabu or annealing"
	return fmt.Errorf(cause, needs&^t.Offers(0))
}
