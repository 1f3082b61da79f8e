package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"

	"polarsearch/core/family"
)

// A table is a folder of records, and the sizes that it is to have.
type table struct {
	folder            string
	first, last, step int
	// require is what the run behind each record must have asked for. `search verify` shows that the record meets it.
	require family.Requirements
}

var (
	goodTable      = table{folder: "", first: 6, last: 24, step: 1, require: family.Good()}
	resilientTable = table{folder: "resilient", first: 7, last: 16, step: 1, require: family.GoodResilient()}
	oaiTable       = table{folder: "oai", first: 8, last: 20, step: 2, require: family.Requirements{OAI: true}}

	allTables = []table{goodTable, resilientTable, oaiTable}
)

// A row is what is known at one n.
type row struct {
	n int
	// record is nil if there is none yet.
	record *record

	// paper is the nonlinearity of the paper's function. It is zero at odd n, where that has none.
	paper int
	// best is the construction that the record is to beat. The resilient records have none.
	best construction
}

// A record holds the keys of a result's JSON that the pages show. `search verify` vouches for them.
type record struct {
	// name is the path of its files within the folder records, without their endings.
	name string

	Hex     string              `json:"hex"`
	Require family.Requirements `json:"require"`

	N            int   `json:"n"`
	Nonlinearity int   `json:"nonlinearity"`
	Degree       int   `json:"degree"`
	FAAGood      *bool `json:"faa_good"`
	FAACheckedTo int   `json:"faa_checked_to"`
	Known        struct {
		Immunity string `json:"algebraic_immunity"`
	} `json:"known"`

	Frame struct {
		Family string `json:"family"`
		T      int    `json:"t"`
	} `json:"frame"`
	FoundBy struct {
		Strategy string `json:"strategy"`
	} `json:"found_by"`
}

func (t table) read(dir string) ([]row, error) {
	var rows []row
	for n := t.first; n <= t.last; n += t.step {
		r, err := readRecord(dir, t.nameAt(n))
		if err != nil {
			return nil, err
		}
		if r != nil {
			if err := t.admit(r, n); err != nil {
				return nil, fmt.Errorf("the record %s: %w", r.name, err)
			}
		}
		rows = append(rows, row{n: n, record: r})
	}
	return rows, nil
}

func (t table) nameAt(n int) string { return path.Join(t.folder, fmt.Sprint("n", n)) }

// admit returns an error unless a record belongs in the table's row for n.
func (t table) admit(r *record, n int) error {
	if r.N != n {
		return fmt.Errorf("it has n = %d, not %d", r.N, n)
	}
	if r.Require != t.require {
		return fmt.Errorf("its run required %s, and this table needs %s", keysOf(r.Require), keysOf(t.require))
	}
	return nil
}

// keysOf names the requirements that are set, by their keys in a config.
func keysOf(r family.Requirements) []string {
	var keys []string
	for _, key := range family.RequirementKeys() {
		if r.Level(key.Name) > 0 {
			keys = append(keys, key.Name)
		}
	}
	return keys
}

// readRecord returns nil if there is no such record.
func readRecord(dir, name string) (*record, error) {
	file := filepath.Join(dir, name+".json")
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	r := &record{name: name}
	err = json.Unmarshal(data, r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return r, nil
}

// isConstruction reports whether the record is the base of its config, with no input changed.
func (r *record) isConstruction() bool { return r.FoundBy.Strategy == "base" }

func (r *record) check() check {
	return check{Immunity: r.Known.Immunity, FAACheckedTo: r.FAACheckedTo}
}

// bentBound returns 2^(n−1) − 2^(n/2−1), rounded down, which no function's nonlinearity passes.
func bentBound(n int) int { return 1<<(n-1) - int(math.Ceil(scale(n)/2)) }

// scale returns 2^(n/2), with which the distances from the bound grow.
func scale(n int) float64 {
	whole := float64(int(1) << (n / 2))
	if n%2 == 1 {
		return whole * math.Sqrt2
	}
	return whole
}
