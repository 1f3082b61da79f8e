package verify

import (
	"context"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/text"
)

// resultFiles are the files of one name in a run's folder. There is one of each ending at most,
// unless someone has added another whose name differs in its case.
type resultFiles struct {
	name    store.ResultName
	records []record
	tables  []string
}

func readResultFiles(dir string) []resultFiles {
	var all []resultFiles
	for _, name := range store.ResultNames {
		path := filepath.Join(dir, name.JSON())
		files := resultFiles{name: name, tables: store.Beside(path, ".hex")}
		for _, claims := range store.Beside(path, ".json") {
			files.records = append(files.records, readRecord(claims))
		}
		all = append(all, files)
	}
	return all
}

// run checks one folder: its result files, every line of its log, and that the two agree.
func (v *Verifier) run(ctx context.Context, dir string) error {
	// A live run logs a function before it writes it out, so the results are read before the log.
	results := readResultFiles(dir)

	o := &Outcome{Path: filepath.Join(dir, store.LogFile)}
	run, err := history.Read(dir)
	if err != nil {
		o.failOn(err)
		v.Report(o)
		return nil
	}
	o.failOn(store.CheckHeaderKeys(dir))
	o.failOn(run.UnknownKey)
	o.failOn(checkRunConfig(run))
	o.failOn(checkRunFrames(run))

	var verified []*store.Result
	for _, files := range results {
		files.accountFor(o, run)
		for _, r := range files.records {
			err := v.finishRecord(ctx, r)
			if err != nil {
				return err
			}
			if r.result != nil {
				verified = append(verified, r.result)
			}
		}
	}

	// The ledger keeps one line for each function, but a reader could take a figure from any.
	for _, e := range run.Lines {
		part, err := checkEntry(ctx, run, e, verified, v.effort())
		if err != nil {
			return err
		}
		o.include(fmt.Sprintf("walker %d, round %d", e.Walker, e.Round), part)
	}

	o.Agreed = []string{text.Count(len(run.Ledger.Entries()), "improvement")}
	v.Report(o)
	return nil
}

// checkRunConfig returns an error if the folder's config would run another search.
func checkRunConfig(run *history.Run) error {
	path := filepath.Join(run.Dir, store.ConfigFile)
	if !store.Exists(path) {
		return nil
	}
	c, err := config.Load(path)
	if err != nil {
		return err
	}
	if !c.SameSearch(run.Config) {
		return fmt.Errorf("%s is another config than the run began with", store.ConfigFile)
	}
	return nil
}

// checkRunFrames returns an error for the first of a run's frames that has keys of another family.
func checkRunFrames(run *history.Run) error {
	for index, spec := range run.Header.Frames {
		err := store.CheckFrameKeys(spec)
		if err != nil {
			return fmt.Errorf("%s: frame %d %w", store.HeaderFile, index, err)
		}
	}
	return nil
}

// accountFor checks that the files hold what the run's ledger puts there.
// While a run is not finished they may be a step behind, since it can be killed at any moment.
func (files resultFiles) accountFor(o *Outcome, run *history.Run) {
	name := files.name
	finished := run.Checkpoint.Finished
	presented := run.Presented(name)

	if files.records == nil {
		if files.tables != nil {
			o.fail("%s is there without %s, so the run does not account for it", name.Hex(), name.JSON())
		}
		// A folder of format version 1 need not have files for a find after the goal.
		if finished && presented != nil && name == store.Best {
			o.fail("%s is missing", name.JSON())
		}
		return
	}
	if finished && files.tables == nil {
		o.fail("%s is missing", name.Hex())
	}

	for _, r := range files.records {
		if r.result == nil {
			continue // Its own outcome says why.
		}
		logged := findLogged(run, r.result)
		switch {
		case logged == nil:
			o.fail("%s holds a function that the log does not list", name.JSON())
		case logged != presented && finished:
			o.fail("its best function is not the one in %s", name.JSON())
		case logged != presented:
			o.NotChecked = append(o.NotChecked, name.JSON()+" as the best so far (the log has gone further)")
		}
	}
}

// findLogged returns the entry for which the run would have written the result, or nil.
// The criteria are not compared: both are recomputed, and one may know more than the other.
func findLogged(run *history.Run, r *store.Result) *ledger.Entry {
	if r.Seed != run.Config.Seed || r.Require != run.Config.Require.Requirements() {
		return nil
	}
	for _, e := range run.Ledger.Entries() {
		if e.Origin != r.Origin {
			continue
		}
		m, err := history.MemberOf(run.Frames, e)
		if err == nil && m.Frame.Spec() == r.Frame && m.Func.Hex() == r.Hex {
			return e
		}
	}
	return nil
}

// isVerified reports whether one of the results makes the same claims of the same function.
func isVerified(verified []*store.Result, m *history.Member, e *ledger.Entry) bool {
	return slices.ContainsFunc(verified, func(r *store.Result) bool {
		return reflect.DeepEqual(&r.Report, e.Criteria) && r.Hex == m.Func.Hex()
	})
}

// merge checks what only the shards together claim.
func (v *Verifier) merge(ctx context.Context, dir string) error {
	o := &Outcome{Path: dir}
	for _, name := range store.Files {
		for _, stray := range store.Beside(filepath.Join(dir, name), filepath.Ext(name)) {
			if name != store.ConfigFile { // Users keep the config that they submitted there.
				o.fail("%s belongs to no shard, so the run does not account for it", stray)
			}
		}
	}

	err := checkMerged(ctx, o, dir)
	if err != nil {
		return err
	}
	v.Report(o)
	return nil
}

func checkMerged(ctx context.Context, o *Outcome, dir string) error {
	run, err := history.Read(dir)
	if err != nil {
		o.failOn(err)
		return nil
	}
	o.Agreed = []string{"the shards are of one run"}
	if run.Missing != nil {
		o.NotChecked = []string{text.Count(len(run.Missing), "shard") + " that the folder lacks"}
	}

	best, err := run.Result(run.Ledger.Best())
	if err != nil {
		o.failOn(err)
		return nil
	}
	if best != nil && best.Optimal {
		return checkOptimal(ctx, o, best, *best.Nonlinearity)
	}
	return nil
}
