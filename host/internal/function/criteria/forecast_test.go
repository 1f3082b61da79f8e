package criteria

import (
	"math/rand/v2"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
)

func TestARequiredVerdictThatFailsEarlyComesBeforeTheRank(t *testing.T) {
	// The function is x0 + h·(x1 + 1) for a random h without x0. So it is balanced, and g = x1 gives x0·x1.
	const n = 20
	rng := rand.New(rand.NewPCG(1, 2))
	f := boolfn.New(n)
	for i := range f.Words() {
		h := rng.Uint64() & 0x1111111111111111
		f.Words()[i] = 0xaaaaaaaaaaaaaaaa ^ h ^ h<<1
	}

	o := immunity.Options{Progress: func(step string, _ float64) {
		if strings.HasPrefix(step, "annihilators") {
			t.Fatal("it began on the immunity")
		}
	}}
	require := family.Requirements{OAI: true, FAA: true}
	r, err := Evaluate(t.Context(), f, Request{AI: true, CheckE: n, ExactE: 5, Require: &require, Options: o})
	if err != nil || r.Refusal(f, require) != "not FAA-good" || !r.Consistent() || !r.Possible() {
		t.Errorf("got %+v, error %v", r, err)
	}
}

func TestWorkThatIsLeftOutIsNotForeseen(t *testing.T) {
	const n = 28
	q := Request{CheckE: n, ExactE: n, Options: immunity.Options{MaxMemory: 1 << 20}}
	if stages := q.stages(boolfn.New(n), true, false); len(stages) > 0 {
		t.Errorf("got %v", stages)
	}
}

func TestACheckpointIsOfferedOnlyWhereItHelps(t *testing.T) {
	for limit, helps := range map[int64]bool{4 << 30: true, 10 << 20: false} {
		const n = 24
		r := &Report{N: n}
		q := Request{OffersCheckpoint: true, Options: immunity.Options{MaxMemory: limit}}
		v := evaluation{f: boolfn.New(n), report: r, request: q}
		err := v.excuse("the rank", &immunity.MemoryError{Need: 80 << 30}, n/2-1, -1)
		if err != nil || strings.Contains(r.LeftOut[0], "--checkpoint") != helps {
			t.Errorf("with %d bytes, got %q, error %v", limit, r.LeftOut, err)
		}
	}
}
