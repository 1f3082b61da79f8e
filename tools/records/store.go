package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// store copies the result of a run into the folder of records, under a name such as oai/n12.
// It leaves the old record alone unless the result belongs there, and is no worse.
func store(dir, name, run string) error {
	found, err := readRecord(run, "best")
	if err != nil {
		return err
	}
	if found == nil {
		return fmt.Errorf("%s has no best.json; give the folder of a run that has found a function", run)
	}

	t, n, err := placeOf(name)
	if err != nil {
		return err
	}
	err = t.admit(found, n)
	if err != nil {
		return fmt.Errorf("the result in %s cannot be the record %s: %w", run, name, err)
	}

	old, err := readRecord(dir, name)
	if err != nil {
		return err
	}
	if old != nil && old.Nonlinearity > found.Nonlinearity {
		const cause = "the result in %s has nonlinearity %d, and the record %s has %d; delete the record to lower it"
		return fmt.Errorf(cause, run, found.Nonlinearity, name, old.Nonlinearity)
	}

	result, err := os.ReadFile(filepath.Join(run, "best.json"))
	if err != nil {
		return err
	}
	err = os.WriteFile(filepath.Join(dir, name+".json"), result, 0o666)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name+".hex"), []byte(found.Hex+"\n"), 0o666)
}

// placeOf returns the table and the n that the name of a record stands for.
func placeOf(name string) (table, int, error) {
	for _, t := range allTables {
		for n := t.first; n <= t.last; n += t.step {
			if t.nameAt(n) == name {
				return t, n, nil
			}
		}
	}
	return table{}, 0, fmt.Errorf("no table has a record %q; use a name such as n15, resilient/n10 or oai/n12", name)
}
