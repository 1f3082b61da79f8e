package custom

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"polarsearch/core/immunity"
	"polarsearch/core/internal/search/finish"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// A need is the least t with which a member can meet the requirements, and the reason why no fewer will do.
type need struct {
	t      int
	reason string
}

// refuse words the error of a t that is below the need.
func (n need) refuse(t int) error {
	return setting.Errorf("t", "%d is too few changes, as %s; use %d or more", t, n.reason, n.t)
}

// obstructions works out the base's spaces of the kinds that matter to a search.
func (b *base) obstructions(ctx context.Context, s frame.Space, progress func(done float64)) ([]*guard.Space, error) {
	options := immunity.Options{MaxMemory: s.MaxMemory, Progress: func(_ string, done float64) { progress(done) }}
	spaces, err := b.Survey(ctx, s.Kinds, options)
	if memory, ok := errors.AsType[*immunity.MemoryError](err); ok {
		const cause = "its obstructions need about %d MiB to work out, and the limit is %d MiB; " +
			"raise --max-memory, or set oai = false and faa = false in [require]"
		return nil, setting.Errorf("base", cause, memory.Need>>20+1, s.MaxMemory>>20)
	}
	return spaces, err
}

// survey works out the base's obstructions, and makes sure that changes of free inputs can remove them.
func (b *base) survey(ctx context.Context, s frame.Space, progress func(done float64)) (need, error) {
	spaces, err := b.obstructions(ctx, s, progress)
	if err != nil {
		return need{}, err
	}

	least := b.need(s.Kinds, spaces)
	if least.t > b.largestT() {
		return need{}, b.tooFewFree(least.t, "since "+least.reason)
	}
	if err := b.checkReach(ctx, s.Kinds, spaces); err != nil {
		return need{}, err
	}
	progress(1)
	return least, nil
}

// need returns the least t that has as many changes on each space as that has dimensions.
func (b *base) need(kinds []guard.Kind, spaces []*guard.Space) need {
	t, neediest := finish.Step{}.LeastChanges(b.f, kinds, spaces)
	if neediest < 0 {
		return need{t: t, reason: "the base is that far from balance"}
	}
	return need{t: t, reason: "the base has " + describe(kinds[neediest], spaces[neediest].Dimension())}
}

func describe(kind guard.Kind, dimension int) string {
	switch kind.Demand {
	case guard.Annihilates:
		return fmt.Sprintf("annihilators of dimension %d, which only the inputs that are set remove", dimension)
	case guard.AnnihilatesComplement:
		const words = "annihilators of its complement of dimension %d, which only the inputs that are cleared remove"
		return fmt.Sprintf(words, dimension)
	}
	return fmt.Sprintf("obstructions to FAA of dimension %d at e = %d", dimension, kind.Degree)
}

// checkReach returns an error if an obstruction is 0 at all the free inputs, so that every member fails.
func (b *base) checkReach(ctx context.Context, kinds []guard.Kind, spaces []*guard.Space) error {
	if allFree := b.zeros+b.ones == 1<<b.f.N(); allFree {
		return nil
	}

	// In a random order the inputs reach full rank soon, and the solver stops there.
	free := slices.Collect(b.free.Support())
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })

	for i, space := range spaces {
		if err := ctx.Err(); err != nil {
			return err
		}
		if shortfall := space.Shortfall(free); shortfall > 0 {
			const cause = "no change of free inputs can do: the base has %s, and a part of dimension %d " +
				"is 0 at every free input; free more inputs, or other ones"
			return setting.Errorf("free", cause, describe(kinds[i], space.Dimension()), shortfall)
		}
	}
	return nil
}

// valuesOfT returns the t to search, given the least that can do.
func (b *base) valuesOfT(least int, s frame.Space) []int {
	if s.Resilient {
		least = max(least, frame.ResilientT(b.f))
	}

	var rising []int
	for _, t := range b.marksOfT(least, s) {
		rising = append(rising, min(b.balancingT(t), b.largestT()))
	}
	return everyOtherFirst(slices.Compact(rising))
}

// marksOfT returns rising numbers of changes, near which to search. Which is best varies by
// base, so they lie close together near the least, and ever further apart above it.
func (b *base) marksOfT(least int, s frame.Space) []int {
	least = max(least, 1)

	steps := 5
	if s.Values("t").Free {
		steps = 15
	}

	span := b.spanOfT(least)
	var marks []int
	for i := range steps + 1 {
		above := int64(span) * int64(i*i*i) / int64(steps*steps*steps)
		marks = append(marks, least+int(above))
	}
	return marks
}

// everyOtherFirst orders rising values of t, or their frames, so that a short search sees both small and large ones.
func everyOtherFirst[T any](rising []T) []T {
	var values []T
	for _, first := range []int{1, 0} {
		for i := first; i < len(rising); i += 2 {
			values = append(values, rising[i])
		}
	}
	return values
}

// spanOfT returns how far above the least t it pays to search.
func (b *base) spanOfT(least int) int {
	n := b.f.N()

	// After a search, t changes leave a function about 2·√t below the bound that a bent function
	// meets. So a base that lies far below it can take many changes, and it needs them to rise.
	peak, _ := b.f.Walsh().Peak()
	leastPeak := int(math.Sqrt(float64(int(1) << n)))
	below := int64(peak-leastPeak) / 2
	affordable := min(below*below/4, 1<<n/4)

	// Any other base gets room to avoid the members that fail for reasons which it does not show.
	return max(int(affordable), least, 6*n)
}
