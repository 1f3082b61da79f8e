package family

import (
	"maps"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/room"
)

// Tables are the functions that the frames of custom are built on. A Spec must stay small and comparable,
// so it only names them, and they travel beside it. The zero Tables hold none.
//
// Tables also keep the obstructions that have been worked out for their functions, and copies share
// those. So pass a value on, rather than making another. It is safe for concurrent use.
type Tables struct {
	byName map[string]*room.Table
}

// TableName returns the name by which a Spec knows a function: the SHA-256 of its hex
// and a line break, which is that of a file that holds it. f must not be nil.
func TableName(f *boolfn.Func) string { return room.TableName(f) }

// NewTables returns the tables of copies of some functions. It passes over those that are nil or zero.
func NewTables(functions ...*boolfn.Func) Tables {
	t := Tables{byName: map[string]*room.Table{}}
	for _, f := range functions {
		if f != nil && f.N() > 0 {
			table := room.NewTable(f)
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
	joined := Tables{byName: map[string]*room.Table{}}
	maps.Copy(joined.byName, other.byName)
	maps.Copy(joined.byName, t.byName)
	return joined
}

// only returns the tables that have the given names.
func (t Tables) only(names []string) Tables {
	some := Tables{byName: map[string]*room.Table{}}
	for _, name := range names {
		if table := t.byName[name]; table != nil {
			some.byName[name] = table
		}
	}
	return some
}

// Tables lists the names of the tables that the frame is built on. Only a frame of custom has any.
func (s Spec) Tables() []string {
	var names []string
	for _, name := range []string{s.Base, s.Free} {
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Tables returns those that the frame is built on.
func (f *Frame) Tables() Tables { return Tables{byName: f.named.Tables}.only(f.spec.Tables()) }

// Tables returns those that the list builds its frames on.
func (l *List) Tables() Tables { return l.tables }

// WithTables returns a list of the same frames that has more tables.
func (l *List) WithTables(more Tables) *List {
	return l.copyWith(l.specs, l.tables.Join(more))
}
