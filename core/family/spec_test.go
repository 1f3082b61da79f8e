package family

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/families/polar"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// listRenamedPolar lists, for one test, a family that is polar under keys that have no field.
func listRenamedPolar(t *testing.T) {
	renamed := &frame.Family{
		Name: "renamed",
		Keys: func(int) []setting.Key {
			return []setting.Key{{Name: "power", Kind: ValuesKey}, {Name: "label", Kind: WordKey}, {Name: "mask", Kind: FunctionKey}}
		},
		Frames: func(_ context.Context, s frame.Space, _ func(float64)) ([]frame.Spec, error) {
			return frame.Vary([]frame.Spec{{N: s.N, Map: s.Only("label", "mask"), Tables: s.Tables}}, "power", s.Values("power").List), nil
		},
		NewFrame: func(s frame.Spec) (*frame.Frame, error) { return polar.NewFrame(s.M(), s.Int("power"), 0) },
		Traits:   func(frame.Spec) frame.Traits { return frame.SingleInputs },
		Words:    func(s frame.Spec) string { return fmt.Sprint(s.Word("label"), s.Int("power")) },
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

func TestAFunctionKeyMayHaveAnyName(t *testing.T) {
	listRenamedPolar(t)
	mask := boolfn.New(8).Complement()
	space := Space{Family: "renamed", M: 4}
	if err := errors.Join(space.Set("power", Values{List: []int{7}}), space.Set("mask", mask)); err != nil {
		t.Fatal(err)
	}

	list := must(space.List(t.Context(), nil))
	names := list.Specs()[0].Tables()
	if !slices.Equal(names, []string{TableName(mask)}) || !must(list.Frame(0)).Tables().Get(names[0]).Equal(mask) {
		t.Errorf("the frame %+v names the tables %v", list.Specs()[0], names)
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
