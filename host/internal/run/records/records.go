// Package records knows the figures and the configs of the stored records, so that an installed
// program can show a result beside them and can find them again. It does not hold their tables.
//
// index.json is made from the folder records by `make generate`, and a test fails while it is stale.
package records

import (
	_ "embed"
	"encoding/json"
	"maps"
	"path"
	"slices"
	"sync"

	"polarsearch/core/family"
)

//go:embed index.json
var index []byte

// A Record is what the program knows of one.
type Record struct {
	// Name is the path of its files in the source, without their endings, as in "records/n14".
	Name         string              `json:"name"`
	N            int                 `json:"n"`
	Nonlinearity int                 `json:"nonlinearity"`
	Family       string              `json:"family"`
	Require      family.Requirements `json:"require"`
	// Checked is whether it is known to meet all of Require.
	Checked bool `json:"checked"`
	// Good is nil unless it is known whether it is a good function.
	Good *bool `json:"good"`
}

// ConfigName returns what to give to --config, to find the record again.
func (r *Record) ConfigName() string { return r.Name + ".toml" }

// An entry is one item of the index.
type entry struct {
	Record
	Config string `json:"config"`
}

var entries = sync.OnceValue(func() []entry {
	var all []entry
	if err := json.Unmarshal(index, &all); err != nil {
		panic("records: the program was built with a damaged index.json: " + err.Error())
	}
	return all
})

// At lists the records of n variables. There is at most one for each set of requirements.
func At(n int) []Record {
	var found []Record
	for _, e := range entries() {
		if e.N == n {
			found = append(found, e.Record)
		}
	}
	return found
}

// Config returns the text of the config with the given ConfigName, or nil if there is none.
func Config(name string) []byte {
	for _, e := range entries() {
		if e.ConfigName() == name {
			return []byte(e.Config)
		}
	}
	return nil
}

// ConfigRanges names the configs of each table by its least and its greatest n, as in "records/n6.toml to records/n24.toml".
func ConfigRanges() []string {
	tables := map[string][]Record{}
	for _, e := range entries() {
		folder := path.Dir(e.Name)
		tables[folder] = append(tables[folder], e.Record)
	}

	bySize := func(a, b Record) int { return a.N - b.N }
	var ranges []string
	for _, folder := range slices.Sorted(maps.Keys(tables)) {
		least := slices.MinFunc(tables[folder], bySize)
		greatest := slices.MaxFunc(tables[folder], bySize)
		words := least.ConfigName() + " to " + greatest.ConfigName()
		if hasGaps := len(tables[folder]) <= greatest.N-least.N; hasGaps {
			words += " (not at every n)"
		}
		ranges = append(ranges, words)
	}
	return ranges
}
