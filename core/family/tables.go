package family

import (
	"maps"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
)

// Tables are the functions that the frames of custom are built on. A Spec must stay small and comparable,
// so it only names them, and they travel beside it. The zero Tables hold none.
//
// Tables also keep the obstructions that have been worked out for their functions, and copies share
// those. So pass a value on, rather than making another. It is safe for concurrent use.
type Tables struct {
	byName map[string]*frame.Table
}

// TableName returns the name by which a Spec knows a function: the SHA-256 of its hex
// and a line break, which is that of a file that holds it. f must not be nil.
func TableName(f *boolfn.Func) string { return frame.TableName(f) }

// NewTables returns the tables of copies of some functions. It passes over those that are nil or zero.
func NewTables(functions ...*boolfn.Func) Tables {
	t := Tables{byName: map[string]*frame.Table{}}
	for _, f := range functions {
		if f != nil && f.N() > 0 {
			table := frame.NewTable(f)
			t.byName[table.Name] = table
		}
	}
	return t
}

// Names lists those of the tables, in order.
func (t Tables) Names() []string { return slices.Sorted(maps.Keys(t.byName)) }

// Get returns the function of that name, or nil if there is none. The caller must not change it.
func (t Tables) Get(name string) *boolfn.Func {
	if table := t.byName[name]; table != nil {
		return table.Func
	}
	return nil
}

// Join returns the tables of both. Where both have a function, it keeps the obstructions that t knows.
func (t Tables) Join(other Tables) Tables {
	joined := Tables{byName: map[string]*frame.Table{}}
	maps.Copy(joined.byName, other.byName)
	maps.Copy(joined.byName, t.byName)
	return joined
}

// only returns the tables that have the given names.
func (t Tables) only(names []string) Tables {
	some := Tables{byName: map[string]*frame.Table{}}
	for _, name := range names {
		if table := t.byName[name]; table != nil {
			some.byName[name] = table
		}
	}
	return some
}

// Tables lists the names of the tables that the frame is built on. The first is that of its base.
func (s Spec) Tables() []string {
	names := []string{s.Base, s.Free}
	if s.Own != "" {
		names = append(names, s.ownTables()...)
	}

	var distinct []string
	for _, name := range names {
		if name != "" && !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	return distinct
}

// ownTables lists the names under all the family's keys of the kind FunctionKey, or none if the Spec is not valid.
func (s Spec) ownTables() []string {
	family, named, err := s.resolve()
	if err != nil {
		return nil
	}

	var names []string
	for _, key := range family.Keys(named.N) {
		if key.Kind == FunctionKey {
			names = append(names, named.Word(key.Name))
		}
	}
	return names
}

// A givenBase names a user's table, and the linear function that a frame adds to it first.
type givenBase struct {
	table  string
	linear int
}

func (s Spec) givenBase() (base givenBase, isGiven bool) {
	tables := s.Tables()
	if tables == nil {
		return givenBase{}, false
	}
	return givenBase{table: tables[0], linear: s.Linear}, true
}

// Tables returns those that the frame is built on.
func (f *Frame) Tables() Tables { return Tables{byName: f.named.Tables}.only(f.spec.Tables()) }

// Tables returns those that the list builds its frames on.
func (l *List) Tables() Tables { return l.tables }

// WithTables returns a list of the same frames that has more tables.
func (l *List) WithTables(more Tables) *List {
	return l.copyWith(l.specs, l.tables.Join(more))
}
