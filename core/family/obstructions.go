package family

import (
	"context"
	"math/rand/v2"

	"polarsearch/core/immunity"
	"polarsearch/core/internal/search/guard"
)

// An Obstruction is a space of functions g that show a base b to fail. A member fails too
// unless its changed inputs have full rank on that space. docs/mathematics.md explains it.
type Obstruction struct {
	// Annihilates is "f" for the g with b·g = 0, and "f + 1" for those with (b + 1)·g = 0.
	// It is "" for the g with deg(b·g) ≤ n − 2 − Degree.
	Annihilates string `json:"annihilates,omitempty"`
	// Degree bounds that of g.
	Degree    int `json:"degree"`
	Dimension int `json:"dimension"`
}

// annihilated holds the values of Obstruction.Annihilates.
var annihilated = [...]string{guard.LowProduct: "", guard.Annihilates: "f", guard.AnnihilatesComplement: "f + 1"}

// survey returns the spaces of frame i's base that matter to the requirements, with their kinds.
func (l *List) survey(ctx context.Context, i int, r Requirements, o immunity.Options) (
	[]guard.Kind, []*guard.Space, error,
) {
	f, err := l.Frame(i)
	if err != nil || f.inner.Base == nil {
		return nil, nil, err
	}
	kinds := f.inner.Last.Keeps(r.levels().Kinds(f.named.N))
	spaces, err := f.inner.Base.Survey(ctx, kinds, o)
	return kinds, spaces, err
}

// Obstructions returns what keeps the base of frame i, with its linear part, from meeting the
// requirements. Only a frame with a [GivenBase] has any. They are worked out once, and kept with the list.
func (l *List) Obstructions(ctx context.Context, i int, r Requirements, o immunity.Options) ([]Obstruction, error) {
	kinds, spaces, err := l.survey(ctx, i, r, o)
	if err != nil {
		return nil, err
	}

	var found []Obstruction
	for k, kind := range kinds {
		if dimension := spaces[k].Dimension(); dimension > 0 {
			found = append(found, Obstruction{
				Annihilates: annihilated[kind.Demand],
				Degree:      kind.Degree,
				Dimension:   dimension,
			})
		}
	}
	return found, nil
}

// LeastT returns the fewest changes that can balance the base of frame i and remove its Obstructions.
func (l *List) LeastT(ctx context.Context, i int, r Requirements, o immunity.Options) (int, error) {
	kinds, spaces, err := l.survey(ctx, i, r, o)
	if err != nil {
		return 0, err
	}
	f, err := l.Frame(i)
	if err != nil {
		return 0, err
	}
	t, _ := f.inner.Last.LeastChanges(f.inner.Layout().Base, kinds, spaces)
	return t, nil
}

// Survey works out the Obstructions of all the frames that are built on the list's Tables, where that has not been done.
// An evaluator that finds them missing works them out itself, but it can show no progress and cannot be cancelled.
func (l *List) Survey(ctx context.Context, r Requirements, o immunity.Options) error {
	if len(l.tables.byName) == 0 {
		return nil
	}

	// The frames on one base share their obstructions, if they end in the same step.
	type sharing struct {
		base   givenBase
		traits Traits
	}
	var firsts []int
	seen := map[sharing]bool{}
	for i, spec := range l.specs {
		base, isGiven := spec.givenBase()
		if !isGiven {
			continue
		}
		if key := (sharing{base: base, traits: spec.Offers(r)}); !seen[key] {
			seen[key] = true
			firsts = append(firsts, i)
		}
	}

	for done, i := range firsts {
		options := o
		if o.Progress != nil {
			options.Progress = func(step string, share float64) {
				o.Progress(step, (float64(done)+share)/float64(len(firsts)))
			}
		}
		if _, _, err := l.survey(ctx, i, r, options); err != nil {
			return err
		}
	}
	return nil
}

// IsObstructed reports whether one of the Obstructions of the frame's base is sure to survive in every member.
func (f *Frame) IsObstructed(r Requirements) bool {
	return f.inner.IsObstructed(r.levels().Kinds(f.named.N))
}

// StartFor is Start for a search with the given requirements. In a frame with a [GivenBase],
// its changed inputs have full rank on each of the Obstructions, if that can be had.
func (f *Frame) StartFor(rng *rand.Rand, r Requirements) Choice {
	if f.inner.Base == nil {
		return f.Start(rng)
	}
	return f.inner.Independent(rng, f.inner.Spaces(r.levels().Kinds(f.named.N)))
}
