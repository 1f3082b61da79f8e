package family

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"

	"polarsearch/core/internal/polar"
	"polarsearch/core/internal/room"
)

// listRenamedPolar lists, for one test, a family that is polar under keys that have no field.
func listRenamedPolar(t *testing.T) {
	renamed := &room.Family{
		Name: "renamed",
		Keys: func(int) []Key {
			return []Key{{Name: "power", Kind: ValuesKey}, {Name: "label", Kind: WordKey}}
		},
		Frames: func(_ context.Context, s room.Space, _ func(float64)) ([]room.Spec, error) {
			return room.Vary([]room.Spec{{N: s.N, Words: s.Words}}, "power", s.Values["power"].List), nil
		},
		NewFrame: func(s room.Spec) (*room.Frame, error) { return polar.NewFrame(s.M(), s.Numbers["power"], 0) },
		Words:    func(s room.Spec) string { return fmt.Sprint(s.Words["label"], s.Numbers["power"]) },
	}

	before := families
	families = append(slices.Clone(families), renamed)
	t.Cleanup(func() { families = before })
}

func TestKeysWithNoFieldReachTheFamilyAndItsJSON(t *testing.T) {
	listRenamedPolar(t)
	space := Space{Family: "renamed", M: 4}
	if err := errors.Join(space.Set("power", Values{List: []int{7}}), space.Set("label", "β^")); err != nil {
		t.Fatal(err)
	}

	spec := must(space.Frames(t.Context()))[0]
	const want = `{"family":"renamed","m":4,"own":{"label":"β^","power":7}}`
	if got := string(must(json.Marshal(spec))); got != want || spec.Words() != "β^7" {
		t.Errorf("it is written as %s, and in words as %q", got, spec.Words())
	}

	var reordered Spec
	err := json.Unmarshal([]byte(`{"m":4, "family":"renamed", "own":{ "power":7, "label":"β^" }}`), &reordered)
	if err != nil || reordered != spec {
		t.Errorf("in another order it reads as %+v (%v)", reordered, err)
	}
}

func TestBadOwnSettingsAreRefused(t *testing.T) {
	listRenamedPolar(t)
	for _, own := range []OwnSettings{
		`7`, `{"power":1.5}`, `{"power":"7"}`, `{"power":7,"label":1}`, `{"power":7,"t":1}`,
	} {
		_, err := NewFrame(Spec{Family: "renamed", M: 4, Own: own})
		if bad, ok := errors.AsType[*SpecError](err); !ok || bad.Key != "own" {
			t.Errorf("%s: got %v", own, err)
		}
	}

	space := Space{Family: "renamed", M: 4}
	if space.Set("power", 7) == nil || space.Set("shift", Values{}) == nil {
		t.Error("Set takes a value of another kind, or a key of another family")
	}
}

func TestTheConstructionsGiveASpecError(t *testing.T) {
	_, err := Construction2(4, 5, 0, nil)
	if bad, ok := errors.AsType[*SpecError](err); !ok || bad.Key != "generator" {
		t.Errorf("got %v", err)
	}
}
