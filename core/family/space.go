package family

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// MaxFrames is the most frames that a family makes up for a setting that is left free, which is 1024.
const MaxFrames = frame.FewFrames

// MaxListedFrames is the most frames that a Space gives, which is 100,000.
const MaxListedFrames = frame.MaxFrames

// Values are the settings that a Space allows for one parameter of a frame.
// The zero Values stand for the parameter's default.
type Values struct {
	// List is nil, or else not empty.
	List []int
	// Free allows every setting that can make a difference.
	Free bool
}

// A Space is a family, with the settings that its frames may take. Zero fields
// stand for the defaults, which docs/configuration.md lists.
type Space struct {
	Family string
	// N is the number of variables, and M is ⌊N/2⌋. Either may be left zero; M alone stands for N = 2M.
	M, N int

	Generator, Shift, Gap, F0, Half, T Values

	Subgroup, Spread string
	Symmetry, Lines  int
	// Keep is how many generators of band, or halves of bent, to take when they are free.
	Keep int
	// Sample is how many primitive elements band ranks.
	Sample int

	// Base is the function that custom starts from, and Free is 1 where that may change, or else nil.
	Base, Free *boolfn.Func
	// Linear gives the a for which custom adds a·x to its base.
	Linear Values
	// Require is what the search asks for, or nil for a good function. It decides which obstructions count.
	// With resiliency some defaults differ, and settings that cannot give a resilient member are refused.
	Require *Requirements
	// MaxMemory bounds the bytes that may go into working those out. Zero stands for 4 GiB.
	MaxMemory int64
	// Known may hold Base, and then the obstructions that it has worked out are not worked out again.
	Known Tables

	// own holds the settings that have no field above. Copies of a Space share it, so it is never changed.
	own setting.Map
}

// Set gives one of the [Space.Keys] a value of its kind, whether or not the key has a field.
// Family and the size must be set first. Whether the value is allowed shows in Frames.
func (s *Space) Set(key string, value any) error {
	family, err := s.family()
	if err != nil {
		return err
	}
	described, ok := findKey(family.Keys(s.Variables()), key)
	if !ok {
		return &SpecError{Key: key, Cause: s.Family + " has no such key"}
	}

	if wanted := zeroOf(described.Kind); reflect.TypeOf(value) != reflect.TypeOf(wanted) {
		return &SpecError{Key: key, Cause: fmt.Sprintf("it takes a value of type %T, not %T", wanted, value)}
	}
	if !s.fields().set(key, value) {
		s.own = s.own.Plus(key, value)
	}
	return nil
}

// zeroOf returns the value that a Space has for a key of some kind that was not set.
func zeroOf(kind setting.Kind) any {
	switch kind {
	case ValuesKey:
		return Values{}
	case StructureKey:
		return json.RawMessage(nil)
	case WordKey, TextKey:
		return ""
	case FlagKey:
		return false
	case FunctionKey:
		return (*boolfn.Func)(nil)
	}
	return 0
}

func (s *Space) requirements() Requirements {
	if s.Require == nil {
		return Good()
	}
	return *s.Require
}

// settings returns the space as its family reads it. It refuses what no family could use.
func (s *Space) settings(family *frame.Family) (frame.Space, error) {
	settings := frame.Space{
		N:      s.Variables(),
		Map:    setting.Map{},
		Tables: map[string]*frame.Table{},

		Kinds:     s.requirements().levels().Kinds(s.Variables()),
		MaxMemory: cmp.Or(s.MaxMemory, frame.UsualMemory),

		Resilient: s.resilient(),
		FAA:       s.requirements().FAA,
		TopDegree: s.requirements().Degree && !s.resilient(),
	}

	given := s.fields().settings()
	maps.Copy(given, s.own)
	for _, key := range family.Keys(s.Variables()) {
		switch value := given[key.Name].(type) {
		case Values:
			if value.List != nil && len(value.List) == 0 {
				const cause = "the list is empty; list a value, or leave it nil for the default"
				return settings, setting.Errorf(key.Name, cause)
			}
			settings.Map[key.Name] = setting.Values(value)

		case int:
			if value < min(key.Least, 0) {
				return settings, setting.CheckRange(key.Name, value, key.Least, key.Most)
			}
			settings.Map[key.Name] = value

		case *boolfn.Func:
			for name, table := range NewTables(value).byName {
				settings.Map[key.Name] = name
				settings.Tables[name] = cmp.Or(s.Known.byName[name], table)
			}

		case string, bool, json.RawMessage:
			settings.Map[key.Name] = value
		}
	}
	return settings, nil
}

// Frames lists the frames of the space, the most promising first. The error of a
// bad setting is a *SpecError.
func (s Space) Frames(ctx context.Context) ([]Spec, error) {
	list, err := s.List(ctx, nil)
	if err != nil {
		return nil, err
	}
	return list.Specs(), nil
}

// List returns the same frames as Frames, in a list that is prepared. That can take minutes,
// so progress, unless it is nil, is called often with the share done.
func (s Space) List(ctx context.Context, progress func(done float64)) (*List, error) {
	// Most of the work is in choosing the frames, and the rest is in building each.
	const choosing = 0.75

	shown := 0.0
	report := func(done float64) {
		// A family may find that some of its work was in vain, but the share must not fall.
		shown = max(shown, done)
		if progress != nil {
			progress(shown)
		}
	}

	list, err := s.choose(ctx, func(done float64) { report(choosing * done) })
	if err != nil {
		return nil, public(err)
	}
	if err := list.Prepare(ctx, func(done float64) { report(choosing + (1-choosing)*done) }); err != nil {
		return nil, err
	}
	if s.resilient() {
		if err := list.checkResilientFrames(ctx); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// choose asks the family for the frames.
func (s *Space) choose(ctx context.Context, progress func(done float64)) (*List, error) {
	family, err := s.family()
	if err != nil {
		return nil, err
	}
	settings, err := s.settings(family)
	if err != nil {
		return nil, err
	}

	if err := s.checkResiliency(family); err != nil {
		return nil, err
	}

	chosen, err := family.Frames(ctx, settings, progress)
	if err != nil {
		return nil, err
	}
	if len(chosen) > MaxListedFrames {
		const cause = "these settings give over %d frames, which is the limit; list fewer values"
		return nil, setting.Errorf("name", cause, MaxListedFrames)
	}
	list := listOf(family, chosen)
	list.tables = Tables{byName: settings.Tables}
	return list, nil
}
