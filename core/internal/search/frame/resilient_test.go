package frame

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
)

// randomFrame returns a frame of four variables with balanced members, or nil if the draw gives none.
func randomFrame(rng *rand.Rand) *Frame {
	layout := &Layout{Base: boolfn.New(4), Inputs: make([][]uint32, 2)}
	for x := range uint32(16) {
		side := rng.IntN(2)
		if side == 1 {
			layout.Base.Flip(x)
		}
		if rng.IntN(4) > 0 {
			layout.Inputs[side] = append(layout.Inputs[side], x)
		}
	}

	toClear := rng.IntN(4)
	toSet := toClear + 8 - layout.Base.Weight()
	f := &Frame{Layout: func() *Layout { return layout }}
	for side, flips := range []int{toSet, toClear} {
		size := len(layout.Inputs[side])
		if flips < 0 || flips > size {
			return nil
		}
		f.Groups = append(f.Groups, Group{Size: size, Flips: flips, Orbit: 1})
	}
	return f
}

func allChoices(g Group) (choices [][]int) {
	for set := range uint(1 << g.Size) {
		if bits.OnesCount(set) != g.Flips {
			continue
		}
		var points []int
		for rest := set; rest != 0; rest &= rest - 1 {
			points = append(points, bits.TrailingZeros(rest))
		}
		choices = append(choices, points)
	}
	return choices
}

func hasResilientMember(f *Frame) bool {
	cleared := allChoices(f.Groups[1])
	for _, set := range allChoices(f.Groups[0]) {
		for _, other := range cleared {
			if f.Func([][]int{set, other}).IsResilient() {
				return true
			}
		}
	}
	return false
}

func TestNoFrameWithAResilientMemberIsRuledOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var ruledOut, withMember int
	for range 2000 {
		f := randomFrame(rng)
		if f == nil {
			continue
		}
		has := hasResilientMember(f)
		may := f.MayBeResilient()
		if has && !may {
			t.Fatalf("%s with %v and %v is ruled out", f.Layout().Base.Hex(), f.Layout().Inputs, f.Groups)
		}
		if has {
			withMember++
		}
		if !may {
			ruledOut++
		}
	}
	if ruledOut < 100 || withMember < 100 {
		t.Errorf("only %d frames were ruled out, and %d had a resilient member", ruledOut, withMember)
	}
}
