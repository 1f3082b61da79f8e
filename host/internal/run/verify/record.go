package verify

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/field"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/records"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/text"
)

// A record is a file of claims, and what has been found out about it so far.
type record struct {
	*Outcome
	// result is nil if the file cannot be read.
	result *store.Result
}

// folderOfRecords checks the records in a folder, and then those of the tables within it.
// It leaves other subfolders alone, as they may hold anything.
func (v *Verifier) folderOfRecords(ctx context.Context, dir string) error {
	folders := []string{dir}
	for _, name := range records.Subfolders() {
		folder := filepath.Join(dir, name)
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			folders = append(folders, folder)
		}
	}

	found := 0
	for _, folder := range folders {
		paths, err := recordFiles(folder)
		if err != nil {
			return err
		}
		err = v.records(ctx, paths)
		if err != nil {
			return err
		}
		found += len(paths)
	}
	if found == 0 {
		return fmt.Errorf("%s: it holds no run and no record", dir)
	}
	return nil
}

func recordFiles(dir string) ([]string, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, text.PathError(dir, err)
	}

	var paths []string
	for _, file := range files {
		if store.HasEnding(file.Name(), ".json") || store.HasEnding(file.Name(), ".hex") {
			paths = append(paths, filepath.Join(dir, file.Name()))
		}
	}
	return paths, nil
}

// records checks each record that one of the paths is a file of, once.
func (v *Verifier) records(ctx context.Context, paths []string) error {
	var allClaims []string
	for _, path := range paths {
		claims, err := claimsOf(path)
		if err != nil {
			return err
		}
		allClaims = append(allClaims, claims...)
	}

	// The shorter name goes first, so that n8 is checked before n10.
	slices.SortFunc(allClaims, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	for _, path := range slices.Compact(allClaims) {
		err := v.finishRecord(ctx, readRecord(path))
		if err != nil {
			return err
		}
	}
	return nil
}

// claimsOf returns the files that hold the claims for a file of a record.
func claimsOf(path string) ([]string, error) {
	if !store.HasEnding(path, ".hex") && !store.HasEnding(path, ".toml") {
		return []string{path}, nil
	}

	claims := store.Beside(path, ".json")
	if claims == nil {
		return nil, fmt.Errorf("%s: there is no .json file of that name beside it, which would hold the claims. "+
			"For the criteria of a bare function, use `search eval`", path)
	}
	return claims, nil
}

// readRecord reads a result, and holds the .hex and .toml files of the same name to it.
// That is quick, so that a run which is still going has little time to replace them.
func readRecord(path string) record {
	r := record{Outcome: &Outcome{Path: path}}
	result, err := store.ReadResult(path)
	if err != nil {
		r.failOn(err)
		return r
	}
	r.result = result

	err = store.CheckResultKeys(path)
	if err != nil {
		r.fail("it holds a claim that this release cannot check: %v", err)
	}
	for _, table := range store.Beside(path, ".hex") {
		r.failOn(result.CheckTable(table))
	}
	for _, file := range store.Beside(path, ".toml") {
		r.failOn(checkConfig(file, result))
	}
	return r
}

// checkConfig returns an error if a config could not have found the result.
func checkConfig(path string, r *store.Result) error {
	c, err := config.Load(path)
	if err != nil {
		return err
	}
	if c.N != r.Frame.Variables() || c.Seed != r.Seed || c.Space.Family != r.Frame.Family {
		return fmt.Errorf("%s has another m, seed or family", path)
	}
	if c.Require.Requirements() != r.Require {
		return fmt.Errorf("%s has other requirements", path)
	}

	// Only a start can bring a table that the config does not name.
	mayGive := func(name string) bool {
		return c.Start != "" || slices.ContainsFunc(slices.Collect(maps.Values(c.Sources)), func(s config.Source) bool {
			return s.SHA256 == "" || s.SHA256 == name
		})
	}
	for _, name := range r.Frame.Tables() {
		if !mayGive(name) {
			return fmt.Errorf("%s names other tables", path)
		}
	}
	return nil
}

// finishRecord recomputes the claims of a record, and reports its outcome.
func (v *Verifier) finishRecord(ctx context.Context, r record) error {
	if r.result != nil {
		err := v.result(ctx, r.Outcome, r.result)
		if err != nil {
			return err
		}
	}
	v.Report(r.Outcome)
	return nil
}

// result recomputes all that a result claims.
func (v *Verifier) result(ctx context.Context, o *Outcome, r *store.Result) error {
	f, err := boolfn.ParseHex(r.Hex)
	if err != nil {
		o.fail("hex: %v", err)
		return nil
	}

	checkMember(o, r)
	if modulus := field.New(f.N()).Modulus(); r.Modulus != modulus {
		o.fail("modulus: claimed %s, but the field's is %s", r.Modulus, modulus)
	}
	if len(o.Mismatches) > 0 && f.N() > smallN {
		return nil // The file has failed already, so the long computation is spared.
	}

	err = checkCriteria(ctx, o, f, &r.Report, r.Require, v.effort())
	if err != nil {
		return err
	}
	checkResiliency(o, r, f)
	checkIndicator(o, r, f)
	if r.Optimal {
		return checkOptimal(ctx, o, r, f.Nonlinearity())
	}
	return nil
}

// checkMember rebuilds a result from its frame and its points, and holds what it says of that to the outcome.
func checkMember(o *Outcome, r *store.Result) {
	frame, err := r.CheckedFrame()
	if err != nil {
		o.failOn(err)
		return
	}
	if r.Derivation == nil {
		return
	}

	// A derivation holds only numbers and truth values, so it always has a JSON form.
	claimed, _ := json.Marshal(r.Derivation)
	computed, _ := json.Marshal(frame.Derivation(r.Points))
	if !bytes.Equal(claimed, computed) {
		o.fail("derivation: claimed %s, computed %s", claimed, computed)
		return
	}
	o.Agreed = append(o.Agreed, "its derivation")
}

// checkResiliency recomputes the order that a result states. One that was required to be resilient must state it.
func checkResiliency(o *Outcome, r *store.Result, f *boolfn.Func) {
	if r.Resiliency == nil {
		if r.Require.Resiliency() > 0 {
			o.fail("resiliency: it is required, but the result does not state it")
		}
		return
	}
	compare(comparison{Outcome: o}, "resiliency", r.Resiliency, new(f.Walsh().Resiliency()))
}

// checkIndicator is checkResiliency for the absolute indicator.
func checkIndicator(o *Outcome, r *store.Result, f *boolfn.Func) {
	if r.AbsoluteIndicator == nil {
		if r.Require.AbsoluteIndicator() > 0 {
			o.fail("absolute_indicator: it is bounded, but the result does not state it")
		}
		return
	}
	absolute, _ := f.Walsh().Indicators()
	compare(comparison{Outcome: o}, "absolute_indicator", r.AbsoluteIndicator, new(int(absolute)))
}

// checkOptimal enumerates the family again, in search of a member above the given nonlinearity.
func checkOptimal(ctx context.Context, o *Outcome, r *store.Result, nonlinearity int) error {
	optimum, err := family.Optimum(ctx, r.Frame.Family, r.Frame.M, r.Require, nonlinearity)
	if errors.Is(err, family.ErrNotEnumerable) {
		o.fail("optimal: %v", err)
		return nil
	}
	if err != nil {
		return err
	}

	if optimum != nonlinearity {
		o.fail("optimal: claimed true, computed false")
		return nil
	}
	o.Agreed = append(o.Agreed, "optimal true")
	return nil
}
