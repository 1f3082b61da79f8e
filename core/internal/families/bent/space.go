package bent

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"polarsearch/core/internal/algebra/spread"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// usualKeep is how many halves a space takes by default, by m.
var usualKeep = [frame.MaxM + 1]int{2: 4, 3: 16, 4: 32, 5: 32, 6: 32, 7: 32, 8: 8, 9: 4, 10: 2, 11: 1, 12: 1}

// usualSpread returns a spread that exists at m, and whose obstructions have the least dimension.
func usualSpread(m int) string {
	switch {
	case m == 8:
		return spread.Andre
	case m == 9 || m == 10 || m == 12:
		return spread.Kantor
	case m%2 == 1:
		return spread.Knuth
	}
	return spread.Field
}

func frames(ctx context.Context, s frame.Space, progress func(done float64)) ([]frame.Spec, error) {
	if order := s.Int("symmetry"); isSteered(s) && order > 1 {
		return nil, frame.CannotSteer(order, "set rebase = 1")
	}
	if s.Values("half").List != nil {
		return framesOfListedHalves(ctx, s, progress)
	}
	return framesOfFreeHalves(ctx, s, progress)
}

func isSteered(s frame.Space) bool { return s.Resilient && s.Int(rebaseKey) == 0 }

// shareOf returns the way for piece i of a number of equal pieces of work to report its progress.
func shareOf(progress func(done float64), i, pieces int) func(done float64) {
	return func(done float64) { progress((float64(i) + done) / float64(pieces)) }
}

func framesOfListedHalves(ctx context.Context, s frame.Space, progress func(float64)) ([]frame.Spec, error) {
	halves := s.Values("half").List

	var specs []frame.Spec
	for i, half := range halves {
		if len(specs) > frame.MaxFrames {
			break
		}
		found, err := framesOfHalf(ctx, s, half, shareOf(progress, i, len(halves)))
		if err != nil {
			return nil, err
		}
		specs = append(specs, found...)
	}
	return specs, nil
}

// framesOfFreeHalves tries the halves 1, 2, … in turn, and passes over those that give no frame.
func framesOfFreeHalves(ctx context.Context, s frame.Space, progress func(float64)) ([]frame.Spec, error) {
	const triesPerHalf = 20

	keep := cmp.Or(s.Int("keep"), usualKeep[s.M()])
	if err := setting.CheckRange("keep", keep, 1, frame.FewFrames); err != nil {
		return nil, err
	}

	var specs []frame.Spec
	var lastFault error
	kept := 0
	for half := 1; half <= triesPerHalf*keep; half++ {
		found, err := framesOfHalf(ctx, s, half, shareOf(progress, kept, keep))
		if anotherHalfMayDo(err) {
			lastFault = err
			continue
		}
		if err != nil {
			return nil, err
		}

		specs = append(specs, found...)
		kept++
		if kept == keep || len(specs) > frame.MaxFrames {
			break
		}
	}

	if specs == nil {
		return nil, lastFault
	}
	return specs, nil
}

func anotherHalfMayDo(err error) bool {
	bad, ok := errors.AsType[*setting.Error](err)
	return ok && (bad.Key == "half" || bad.Key == "lines")
}

// framesOfHalf returns the frames of one half, one for each t. They share their base and its obstructions.
func framesOfHalf(ctx context.Context, s frame.Space, half int, progress func(float64)) ([]frame.Spec, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	common := specOfHalf(s, half)
	b, err := newBase(common)
	if err != nil {
		return nil, err
	}

	// These stay nil unless a guard needs them. The frames are built only for their groups, and never searched.
	var obstructions *guard.Space
	values := s.Values("t").List
	if values == nil {
		var needed int
		needed, obstructions, err = b.survey(ctx, progress)
		if err != nil {
			return nil, err
		}
		if isSteered(s) {
			needed = max(needed, frame.ResilientT(b.f))
		}
		values = b.valuesOfT(s.Values("t"), needed)
	}

	// A frame that the user has named in part is taken as it is.
	ourChoice := s.Values("half").List == nil && s.Values("t").List == nil

	var specs []frame.Spec
	for _, t := range values {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		spec := common.With("t", t)
		f, err := b.frame(spec, func() *guard.Space { return obstructions })
		if err != nil {
			return nil, err
		}
		if ourChoice && f.Guarded && !reachesFullRank(f) {
			continue
		}
		spec.Groups = f.Groups
		specs = append(specs, spec)
	}
	progress(1)

	if specs == nil {
		const cause = "none was found in which the changed points can be independent; give a larger t, or fewer lines"
		return nil, setting.Errorf("half", cause)
	}
	return specs, nil
}

// survey returns the dimension of the obstructions, and their space if the base's frames are guarded.
func (b *base) survey(ctx context.Context, progress func(float64)) (int, *guard.Space, error) {
	if b.m > maxGuardedM {
		dimension, err := b.dimension(ctx, progress)
		return dimension, nil, err
	}

	space, err := b.obstructions(ctx, progress)
	if err != nil {
		return 0, nil, err
	}
	return space.Dimension(), space, nil
}

// specOfHalf returns all of a frame's name but its t.
func specOfHalf(s frame.Space, half int) frame.Spec {
	settings := s.Only("lines", rebaseKey)
	settings["half"] = half
	settings["spread"] = cmp.Or(s.Word("spread"), usualSpread(s.M()))

	// A symmetry of order 1 is none, and a frame must have only one name.
	if symmetry := s.Int("symmetry"); symmetry > 1 {
		settings["symmetry"] = symmetry
	}
	return frame.Spec{N: s.N, Map: settings}
}

// valuesOfT returns the least t that gives the changes needed, or if t is free the least three.
func (b *base) valuesOfT(given setting.Values, needed int) []int {
	least := b.leastT(needed)
	step := b.stepOfT()
	values := given.Or([]int{least}, []int{least, least + step, least + 2*step})

	// The least stays even if it is too large, so that the user is told why there is no frame.
	return slices.DeleteFunc(values, func(t int) bool { return t > least && t > b.largestT() })
}

// reachesFullRank tries one start. Its seed is fixed, since the frames must depend on the config alone.
func reachesFullRank(f *frame.Frame) bool {
	start := f.Start(rand.New(rand.NewPCG(1, 1)))
	return f.Obstructions().Shortfall(f.Changed(start)) == 0
}
