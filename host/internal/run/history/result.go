package history

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/field"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/version"
)

// A Member is a candidate with its frame and its table.
type Member struct {
	Candidate family.Candidate
	Frame     *family.Frame
	Func      *boolfn.Func
}

// NewMember builds the function of a candidate.
func NewMember(frames *family.List, c family.Candidate) (*Member, error) {
	frame, err := frames.Member(c)
	if err != nil {
		return nil, err
	}
	return &Member{Candidate: c, Frame: frame, Func: frame.Func(c.Points)}, nil
}

// MemberOf rebuilds the function of an entry.
func MemberOf(frames *family.List, e *ledger.Entry) (*Member, error) {
	place := cmp.Or(e.Source, store.LogFile)

	c := family.Candidate{Frame: e.Frame}
	err := json.Unmarshal(e.Points, &c.Points)
	if err != nil {
		return nil, fmt.Errorf(`%s: it is damaged: the key "points" must hold a list of points for each group`, place)
	}

	m, err := NewMember(frames, c)
	if err != nil {
		return nil, fmt.Errorf("%s: the function of walker %d in round %d is damaged: %w", place, e.Walker, e.Round, err)
	}
	return m, nil
}

// Presented returns the entry that belongs in the result files of the given name, or nil.
func (r *Run) Presented(name store.ResultName) *ledger.Entry {
	if name == store.AfterGoal {
		return r.Ledger.AfterGoal()
	}
	return r.Ledger.Best()
}

// Result spells out an entry. No entry gives no result.
func (r *Run) Result(e *ledger.Entry) (*store.Result, error) {
	if e == nil {
		return nil, nil
	}
	m, err := MemberOf(r.Frames, e)
	if err != nil {
		return nil, err
	}

	var resiliency *int
	if e.Criteria.Resilient {
		resiliency = new(m.Func.Walsh().Resiliency())
	}

	var indicator *int
	if r.Config.Require.Requirements().AbsoluteIndicator() > 0 {
		absolute, _ := m.Func.Walsh().Indicators()
		indicator = new(int(absolute))
	}

	return &store.Result{
		AbsoluteIndicator: indicator,

		Resiliency: resiliency,
		Format:     version.Format,
		Version:    e.Version,
		Report:     *e.Criteria,
		Optimal:    r.enumerated(e.Nonlinearity()) && r.Frames.WholeFamily(),
		Require:    r.Config.Require.Requirements(),
		Seed:       r.Config.Seed,
		Origin:     e.Origin,
		Modulus:    field.New(m.Func.N()).Modulus(),
		Frame:      m.Frame.Spec(),
		Points:     m.Candidate.Points,
		Derivation: m.Frame.Derivation(m.Candidate.Points),
		Hex:        m.Func.Hex(),
		Tables:     store.TablesOf(m.Frame),
	}, nil
}

// enumerated reports whether the built-in enumeration has gone through every frame
// of the run, and found nothing above the given nonlinearity.
func (r *Run) enumerated(nonlinearity int) bool {
	for index, s := range r.Config.Strategies {
		isEnumeration := s.Name == "exhaustive" && s.Command == nil
		if !isEnumeration {
			continue
		}

		done := 0
		highest := 0
		for _, w := range r.Checkpoint.Walkers {
			strategy, _ := r.Config.StrategyOf(w.Index)
			if strategy == index && w.Exhausted && r.Ledger.Counts(w.Round) {
				done++
				highest = max(highest, w.Floor)
			}
		}
		if done == s.Walkers && highest == nonlinearity {
			return true
		}
	}
	return false
}

// FilesOf returns the folder of the shard that found a result, and the name of the files there
// that hold it. ok is false if only the log has it, as after a kill.
func (r *Run) FilesOf(result *store.Result) (dir string, name store.ResultName, ok bool) {
	dir = r.Dir
	if r.Merged {
		dir = r.shardOf(result.Origin.Walker).Path(r.Dir)
	}

	for _, name := range store.ResultNames {
		err := result.CheckTable(filepath.Join(dir, name.Hex()))
		if err == nil {
			return dir, name, true
		}
	}
	return dir, "", false
}

// shardOf returns the shard of a merged run that has a walker. Every shard has the start.
func (r *Run) shardOf(walker int) store.Shard {
	first := r.Header.Shard
	if walker == ledger.StartWalker || !first.Split() {
		return first
	}
	return store.Shard{Index: walker % first.Count, Count: first.Count}
}
