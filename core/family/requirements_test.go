package family

// Every listed requirement must pass the tests in this file. They ask for none by name.

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/search/require"
)

// eachRequirement runs a test on each requirement alone, at level 1.
func eachRequirement(t *testing.T, test func(t *testing.T, key Key, r Requirements)) {
	for _, key := range RequirementKeys() {
		t.Run(key.Name, func(t *testing.T) {
			var r Requirements
			if err := r.SetLevel(key.Name, 1); err != nil {
				t.Fatal(err)
			}
			test(t, key, r)
		})
	}
}

// factsFor works out what the requirements say that they need, and no more.
func factsFor(t *testing.T, f *boolfn.Func, r Requirements) Facts {
	facts := Facts{N: f.N(), Balanced: f.Balanced(), Func: f, Degree: new(f.Degree())}
	if r.NeedsAI() {
		facts.AI = new(immunityOf(f))
	}
	if r.NeedsFAA() {
		profile := immunity.NewProfile(f, 0)
		if err := profile.Check(t.Context(), profile.MaxE(), immunity.Options{}); err != nil {
			t.Fatal(err)
		}
		good, _ := profile.Good()
		facts.FAAGood = &good
	}
	return facts
}

func TestEveryRequirementDescribesItsKey(t *testing.T) {
	taken := map[string]bool{"": true, "balanced": true, "loop_e": true, "finish": true}
	eachRequirement(t, func(t *testing.T, key Key, r Requirements) {
		if taken[key.Name] || key.Help == "" || key.Kind != FlagKey && key.Kind != IntegerKey {
			t.Errorf("the key %+v is taken, has no help, or is of a kind that a requirement cannot be", key)
		}
		taken[key.Name] = true

		if r.SetLevel(key.Name, -1) == nil || r.SetLevel(key.Name, max(key.Most, 1)+1) == nil {
			t.Error("it takes a level that is out of range")
		}
		if r.Level(key.Name) != 1 || r == (Requirements{}) {
			t.Errorf("its level is %d in %+v", r.Level(key.Name), r)
		}
	})
}

func TestEveryRequirementSurvivesJSON(t *testing.T) {
	eachRequirement(t, func(t *testing.T, key Key, r Requirements) {
		data := must(json.Marshal(r))

		var stored Requirements
		if err := json.Unmarshal(data, &stored); err != nil || stored != r {
			t.Errorf("%s reads back as %+v (%v)", data, stored, err)
		}
		if json.Unmarshal([]byte(`{"`+key.Name+`":"yes"}`), &stored) == nil {
			t.Error("it takes a string")
		}
	})
}

func TestANewRequirementChangesNoStoredFile(t *testing.T) {
	for want, r := range map[string]Requirements{
		`{"oai":true,"degree":true,"faa":true}`:    Good(),
		`{"oai":false,"degree":false,"faa":false}`: {},
	} {
		if got := string(must(json.Marshal(r))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRequirementsWithTwoReadingsAreRefused(t *testing.T) {
	for _, text := range []string{`{"unheard-of":true}`, `{"faa":true,"FAA":false}`, `[true]`} {
		if json.Unmarshal([]byte(text), new(Requirements)) == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}

func TestNoRequirementPassesUnchecked(t *testing.T) {
	eachRequirement(t, func(t *testing.T, _ Key, r Requirements) {
		if refusal, settled := r.Judge(Facts{N: 8, Balanced: true}); refusal != "" || settled {
			t.Errorf("with nothing known, the refusal is %q and settled is %v", refusal, settled)
		}
	})
}

func TestEveryRequirementAgreesWithItself(t *testing.T) {
	eachRequirement(t, func(t *testing.T, _ Key, r Requirements) {
		refused := 0
		eachFrame(t, func(t *testing.T, f *Frame, rng *rand.Rand) {
			for range 8 {
				c := f.Random(rng)
				refusal, settled := r.Judge(factsFor(t, f.Func(c), r))
				if !settled {
					t.Fatal("what it says that it needs does not settle it")
				}

				// Meets runs the cheap test first, so this also shows that it refuses nothing that passes.
				if met := must(f.Meets(t.Context(), c, r)); met != (refusal == "") {
					t.Fatalf("%+v, %v: Meets says %v, and the refusal is %q", f.spec, c, met, refusal)
				}
				if refusal != "" {
					refused++
				}
			}
		})
		if refused == 0 {
			t.Error("it refused no member of any family")
		}
	})
}

func TestEveryFollowerAgreesWithANewOne(t *testing.T) {
	eachRequirement(t, func(t *testing.T, _ Key, r Requirements) {
		eachFrame(t, func(t *testing.T, f *Frame, rng *rand.Rand) {
			e := NewEvaluator(f, f.Random(rng), Requirements{})
			for _, follower := range r.levels().Followers(f.member(e.Choice())) {
				followWalk(t, e, follower, r, rng)
			}
		})
	})
}

func followWalk(t *testing.T, e *Evaluator, follower require.Follower, r Requirements, rng *rand.Rand) {
	f := e.Frame()
	for range 20 {
		m := e.RandomMove(rng)
		e.Apply(m)
		follower.Remove(f.inner.Inputs(m.Group, m.Out))
		foreseen := follower.ShortfallWith(f.inner.Inputs(m.Group, m.In))
		follower.Add(f.inner.Inputs(m.Group, m.In))

		want := r.levels().Followers(f.member(e.Choice()))[0].Shortfall()
		passes := want == 0 && f.Func(e.Choice()).Balanced()
		if foreseen != want || follower.Shortfall() != want || f.Admits(e.Choice(), r) != passes {
			t.Fatalf("%+v: foreseen %d, followed %d, want %d, or Admits differs",
				f.spec, foreseen, follower.Shortfall(), want)
		}
	}
}
