// Package store keeps a run in a folder of plain files, and merges shards.
//
// Each file has one writer. The log only grows, and every other file is replaced
// by rename, so a run can be killed at any moment. docs/files.md describes them.
package store

import (
	"encoding/json"
	"errors"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/criteria"
)

// Format is the version of every JSON file that this release writes.
const Format = 1

// The files of a run, or of one shard.
const (
	HeaderFile     = "run.json"
	ConfigFile     = "config.toml"
	LogFile        = "improvements.jsonl"
	CheckpointFile = "checkpoint.json"
	BestFile       = "best.json"
	HexFile        = "best.hex"
	lockFile       = "lock"
)

// Files lists those that hold anything.
var Files = []string{HeaderFile, ConfigFile, LogFile, CheckpointFile, BestFile, HexFile}

// A Shard is share Index of Count. The zero Shard is a run that is not split.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Has reports whether a walker is the shard's.
func (s Shard) Has(walker int) bool { return s.Count == 0 || walker%s.Count == s.Index }

// A Header holds what is fixed when a run begins.
type Header struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Shard   Shard  `json:"shard,omitzero"`
	// Config is the resolved config as it was then.
	Config string        `json:"config"`
	Frames []family.Spec `json:"frames"`
	// Start is the member that the walkers begin from, if any.
	Start *family.Candidate `json:"start,omitempty"`
}

// A Walker is where one walker stands after a whole number of rounds.
type Walker struct {
	Index int `json:"index"`
	// Version is that of the strategy which made State.
	Version  string    `json:"strategy_version"`
	Round    int64     `json:"round"`
	Steps    int64     `json:"steps"`
	Seconds  float64   `json:"seconds"`
	Best     int       `json:"best"`
	State    []byte    `json:"state,omitempty"`
	Verdicts []Verdict `json:"verdicts,omitempty"`
	// Restart is set until a walker whose strategy changed has begun again from its best.
	Restart   bool `json:"restart,omitempty"`
	Exhausted bool `json:"exhausted,omitempty"`
	// Dropped is the cause, if the walker's strategy failed for good. A resumed run tries it again.
	Dropped string `json:"dropped,omitempty"`
}

// A Verdict is the host's answer to a candidate.
type Verdict struct {
	Nonlinearity int    `json:"nonlinearity"`
	PeakCount    int    `json:"peak_count"`
	Accepted     bool   `json:"accepted,omitempty"`
	Refusal      string `json:"refusal,omitempty"`
}

// A Checkpoint is where the walkers of a shard stand.
type Checkpoint struct {
	// Rounds is the total asked of each walker, or zero for no limit.
	Rounds int64 `json:"rounds"`
	// Seconds is the time used of the config's limit.
	Seconds float64 `json:"seconds"`
	// Finished is set once the shard has done all that its config asks.
	Finished bool     `json:"finished"`
	Walkers  []Walker `json:"walkers"`
}

// StartWalker stands for the config's start in an Origin.
const StartWalker = -1

// An Origin says who found a function, and when.
type Origin struct {
	Strategy        string `json:"strategy"`
	StrategyVersion string `json:"strategy_version"`
	Walker          int    `json:"walker"`
	Round           int64  `json:"round"`
	// Steps is the walker's total by the end of that round.
	Steps int64 `json:"steps"`
}

// An Entry of the log is a function that became its walker's best. The final check
// logs it again, with more of its criteria; the later entry counts.
type Entry struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Origin
	Frame int `json:"frame"`
	// Points is a family.Choice. It stays packed until it is needed.
	Points   json.RawMessage  `json:"points"`
	Criteria *criteria.Report `json:"criteria"`
	Final    bool             `json:"final,omitempty"`
	// Refusal is the requirement that it failed in the final check.
	Refusal string `json:"refusal,omitempty"`
}

// Nonlinearity returns that of the entry's function.
func (e *Entry) Nonlinearity() int { return *e.Criteria.Nonlinearity }

// Member rebuilds the entry's function.
func (e *Entry) Member(frames *family.List) (*Member, error) {
	m := &Member{Candidate: family.Candidate{Frame: e.Frame}}
	err := json.Unmarshal(e.Points, &m.Candidate.Points)
	if err == nil {
		m.Frame, err = frames.Member(m.Candidate)
	}
	if err != nil {
		return nil, fmt.Errorf("the function that %s lists for walker %d in round %d is damaged: %w", LogFile, e.Walker, e.Round, err)
	}
	m.Func = m.Frame.Func(m.Candidate.Points)
	return m, nil
}

// A Member is a candidate with its frame and its table.
type Member struct {
	Candidate family.Candidate
	Frame     *family.Frame
	Func      *boolfn.Func
}

// A Result is a function with all that is claimed of it: a run's best.json, or a record.
type Result struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	criteria.Report
	// Optimal is set if enumeration showed that no member of the family that meets
	// the requirements has a higher nonlinearity.
	Optimal bool                `json:"optimal"`
	Require family.Requirements `json:"require"`
	Seed    int64               `json:"seed"`
	Origin  Origin              `json:"found_by"`
	Modulus string              `json:"modulus"`
	Frame   family.Spec         `json:"frame"`
	Points  family.Choice       `json:"points"`
	Hex     string              `json:"hex"`
}

// CheckMember returns an error unless the frame and the points give the result's table.
func (r *Result) CheckMember() error {
	frame, err := family.NewList([]family.Spec{r.Frame}).Member(family.Candidate{Points: r.Points})
	if err != nil {
		return fmt.Errorf("its frame and points are no member of a family: %w", err)
	}
	if frame.Func(r.Points).Hex() != r.Hex {
		return errors.New("its frame and points give another function than its hex")
	}
	return nil
}
