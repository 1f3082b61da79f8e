package frame

import (
	"sync"

	"polarsearch/core/boolfn"
)

// A Shelf keeps the last few tables that frames have brought along in their names. So the frames on one base
// share its obstructions, and a frame that is built again need not work them out again. It is safe for concurrent use.
type Shelf struct {
	mu     sync.Mutex
	byName map[string]*Table
	// names are the keys of byName, the oldest first.
	names []string
}

// Table returns that of a function which the name of a frame holds. That is one of the Tables, if they have it.
func (s Spec) Table(f *boolfn.Func) *Table {
	table := NewTable(f)
	if known := s.Tables[table.Name]; known != nil {
		return known
	}
	if s.Shelf == nil {
		return table
	}
	return s.Shelf.keep(table)
}

// keep puts a table on the shelf, or returns the one that is there under its name.
func (s *Shelf) keep(table *Table) *Table {
	// The obstructions of a large table are dear, so a few are kept at any size.
	const leastTables, keptInputs = 8, 1 << 22
	const mostTables = 1024

	s.mu.Lock()
	defer s.mu.Unlock()
	if known := s.byName[table.Name]; known != nil {
		return known
	}

	if capacity := min(max(keptInputs>>table.Func.N(), leastTables), mostTables); len(s.names) == capacity {
		delete(s.byName, s.names[0])
		s.names = s.names[1:]
	}
	if s.byName == nil {
		s.byName = map[string]*Table{}
	}
	s.byName[table.Name] = table
	s.names = append(s.names, table.Name)
	return table
}
