// Package flats changes a given base in whole pieces, for a base whose peak has only one sign.
//
// A piece is the nonzero inputs of a subspace, or a clique, which is the sums of all pairs of some inputs. If the
// base has the right values on a piece, then changing all of it moves W much in one direction and hardly at all in the
// other. So the peak rises by little, and the search only has to keep the far side of the spectrum within it.
// docs/mathematics.md has the argument.
package flats

import (
	"errors"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
)

type params struct {
	Clique int `param:"clique" min:"0" max:"24" help:"the vertices of the one clique; 0 for none"`
	Dim4   int `param:"dim4" min:"0" max:"1000" help:"the subspaces of dimension 4, which take 15 changes each"`
	Dim3   int `param:"dim3" min:"0" max:"1000" help:"those of dimension 3, which take 7"`
	Dim2   int `param:"dim2" min:"0" max:"1000" help:"those of dimension 2, which take 3; the rest of t is single inputs"`
}

// needs is what a frame must be like for the pieces to be put in it.
const needs = family.GivenBase | family.SingleInputs

// Strategy moves the pieces one at a time. Each round starts afresh, so a walker has no state.
var Strategy = sdk.Strategy[params, struct{}]{
	Name:     "flats",
	Version:  "1",
	Summary:  "changes whole subspaces of a base whose peak has only one sign",
	Needs:    needs,
	Defaults: params{Dim3: 1},
	Plan:     checked.Plan(plan),
	Round:    checked.Round(round),
}

func plan(t *sdk.Task, p params) (int64, error) {
	if _, err := recipes(t, p); err != nil {
		return 0, err
	}

	// A round must be long enough for one descent, which takes the more steps the more coefficients it has to clear.
	const (
		leastSteps = 32
		mostSteps  = 4096
	)
	return min(max(int64(1)<<t.N/8, leastSteps), mostSteps), nil
}

// recipes returns one for each frame that the pieces fit. It is an error if they fit none.
func recipes(t *sdk.Task, p params) ([]*recipe, error) {
	if min(p.Clique, p.Dim4, p.Dim3, p.Dim2) < 0 {
		return nil, errors.New("clique, dim4, dim3 and dim2 cannot be negative")
	}
	if t.Frames() == 0 {
		return nil, errors.New("the task has no frames")
	}

	var fitting []*recipe
	var faults []error
	for frame := range t.Frames() {
		r, err := newRecipe(t, frame, p)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		fitting = append(fitting, r)
	}

	if fitting == nil {
		return nil, fmt.Errorf("the pieces fit no frame; in the first, %w", faults[0])
	}
	return fitting, nil
}

// hopeless is the number of failed starts in a row that chance no longer explains.
const hopeless = 200

func round(r *sdk.Round, p params, _ *struct{}) error {
	fitting, err := recipes(r.Task, p)
	if err != nil {
		return err
	}

	var w *walk
	var failures int
	for r.Step() {
		if w != nil && !w.isDone() {
			w.step()
			continue
		}

		w = start(r, fitting[r.Rand.IntN(len(fitting))])
		if w != nil {
			failures = 0
			continue
		}

		failures++
		if failures == hopeless {
			r.Logf("%d starts in a row found no room for the pieces, or lacked rank or degree; "+
				"use smaller pieces, or a larger t", failures)
			break
		}
	}
	return nil
}
