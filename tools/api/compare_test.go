package main

import (
	"strings"
	"testing"
)

// declarations are the types of a small release. Tests leave them in place, or move them to package room.
const declarations = `
type Spec struct {
	M    int
	name string
}
type Frame struct{ Spec Spec }
func (*Frame) Size() int
func (Frame) Name() Spec
type Evaluator interface{ Price(Spec) int }
`

// rest is what always stays in the public package.
const rest = `
const MaxM = 12
const Half = 0.5
type Strategy[P any] struct{ Defaults P }
func (Strategy[P]) Plan(P) int
type params struct{ Tenure int }
var Tabu Strategy[params]
func NewFrame(Spec) (*Frame, error)
`

const forwards = `
import "room"
type Spec = room.Spec
type Frame = room.Frame
type Evaluator = room.Evaluator
`

// user is a second public package, which mentions the types of the first.
const user = `
import "family"
func Use(family.Spec) *family.Frame
`

// compile returns the packages room, family and user. The first two have the given declarations.
func compile(t *testing.T, room, family string) universe {
	t.Helper()
	u := universe{}
	for _, p := range []struct{ path, source string }{{"room", room}, {"family", family}, {"user", user}} {
		compiled, faults, err := read(u, p.path, []byte("package "+p.path+"\n"+p.source))
		if err != nil || len(faults) > 0 {
			t.Fatalf("%s: %v %v", p.path, err, faults)
		}
		u[p.path] = compiled
	}
	return u
}

// breaksOf returns all that today's packages break of the small release.
func breaksOf(t *testing.T, today universe) string {
	t.Helper()
	release := compile(t, "", declarations+rest)
	var all []string
	for _, path := range []string{"family", "user"} {
		description, err := describe(release[path])
		if err != nil {
			t.Fatal(err)
		}
		broken, err := today.breaks(path, description)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, broken...)
	}
	return strings.Join(all, "\n")
}

func TestChangesAreSeenInPlaceAndBehindAnAlias(t *testing.T) {
	changes := []struct{ name, from, to, want string }{
		{name: "nothing"},
		{name: "a new field", from: "M    int", to: "M, N int"},
		{name: "a new method", from: "func (*Frame)", to: "func (Spec) More()\nfunc (*Frame)"},
		{name: "an unexported field", from: "name string", to: "hash [32]byte"},
		{name: "a lost function", from: "func NewFrame", to: "func newFrame", want: "family: NewFrame: removed"},
		{name: "a lost field", from: "M    int", to: "", want: "family: Spec.M: removed"},
		{name: "a lost method", from: "Size()", to: "size()", want: "family: (*Frame).Size: removed"},
		{name: "another result", from: "Size() int", to: "Size() int64", want: "(*Frame).Size: changed"},
		{name: "another receiver", from: "(Frame) Name", to: "(*Frame) Name", want: "Frame.Name: removed"},
		{name: "a wider interface", from: "Price(Spec) int", to: "Price(Spec) int; Undo()", want: "Undo: added"},
		{name: "another constant", from: "0.5", to: "0.25", want: "Half: value changed"},
		{name: "a generic method", from: "Plan(P)", to: "Plan()", want: "Plan: changed"},
		{name: "a hidden type's field", from: "Tenure int", to: "", want: "params.Tenure: removed"},
		{name: "an exported slice", from: "M    int", to: "M int; Tables []int", want: "Spec: old is comparable"},
		{name: "an unexported slice", from: "name string", to: "name []byte", want: "Spec: old is comparable"},
	}
	for _, c := range changes {
		edit := func(source string) string { return strings.Replace(source, c.from, c.to, 1) }
		layouts := map[string]universe{
			"in place":        compile(t, "", edit(declarations+rest)),
			"behind an alias": compile(t, edit(declarations), forwards+edit(rest)),
		}
		for layout, today := range layouts {
			got := breaksOf(t, today)
			if !strings.Contains(got, c.want) || c.want == "" && got != "" {
				t.Errorf("%s, %s: got %q, want %q", c.name, layout, got, c.want)
			}
		}
	}
}

func TestATypeMayTakeAnotherNameBehindItsAlias(t *testing.T) {
	room := strings.ReplaceAll(declarations, "Frame", "Window")
	family := strings.Replace(forwards, "room.Frame", "room.Window", 1) + rest
	if got := breaksOf(t, compile(t, room, family)); got != "" {
		t.Error(got)
	}
}

func TestALostTypeAndALostPackageAreNamed(t *testing.T) {
	today := compile(t, "", declarations+strings.ReplaceAll(rest, "Strategy", "Method"))
	delete(today, "user")

	got := breaksOf(t, today)
	for _, want := range []string{"family: Strategy: removed", "user: the package is removed"} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}

func TestAnInternalTypeMayMoveButNotChangeItsName(t *testing.T) {
	exposing := func(internal, name string) universe {
		u := universe{}
		u[internal], _, _ = read(u, internal, []byte("package inner; type "+name+" int"))
		u["family"], _, _ = read(u, "family", []byte(`package family; import inner "`+internal+`"; const Flag inner.`+name+" = 3"))
		return u
	}
	released, err := describe(exposing("internal/room", "Kind")["family"])
	if err != nil {
		t.Fatal(err)
	}

	for name, isKept := range map[string]bool{"Kind": true, "Sort": false} {
		broken, err := exposing("internal/setting", name).breaks("family", released)
		if err != nil || (broken == nil) != isKept {
			t.Errorf("as %s: got %q, %v", name, broken, err)
		}
	}
}
