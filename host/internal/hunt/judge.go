package hunt

import (
	"context"
	"encoding/json"
	"reflect"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/store"
	"polarsearch/plugins/protocol"
)

// accept returns the best candidate that beats best and meets the requirements, or nil.
func (s *Search) accept(ctx context.Context, candidates []*protocol.Candidate, verdicts []*protocol.Verdict, best int) (accepted *store.Entry, err error) {
	err = protocol.Accept(verdicts, best, func(i int) (string, error) {
		c, _, err := candidates[i].Decode(s.run.Frames)
		if err != nil {
			return "", err
		}
		entry, err := s.examine(ctx, c)
		if err != nil {
			return "", err
		}
		if entry.Refusal == "" {
			accepted = entry
		}
		return entry.Refusal, nil
	})
	return accepted, err
}

// examine runs the checks that a search waits for. They depend on the config alone.
func (s *Search) examine(ctx context.Context, c family.Candidate) (*store.Entry, error) {
	frame, err := s.run.Frames.Member(c)
	if err != nil {
		return nil, err
	}
	require := s.config.Require
	q := criteria.Request{Options: immunity.Options{Workers: 1, MaxMemory: criteria.DefaultMemory}}
	if require.FAA {
		q.CheckE = require.LoopE
	}
	if !require.OAI || s.config.M > config.FullCheckM && require.LoopE < s.config.M-1 {
		q.Rank = criteria.RankNever
	}
	entry := &store.Entry{Frame: c.Frame}
	if entry.Points, err = json.Marshal(c.Points); err != nil {
		return nil, err
	}
	return entry, s.check(ctx, entry, &store.Member{Candidate: c, Frame: frame, Func: frame.Func(c.Points)}, q)
}

// check sets an entry's criteria and refusal.
func (s *Search) check(ctx context.Context, e *store.Entry, m *store.Member, q criteria.Request) (err error) {
	require := s.config.Require.Requirements()
	q.Nonlinearity, q.Degree, q.Require, q.Certificate = true, true, &require, m.Frame.Certificate()
	q.AI = q.Certificate != nil || q.Rank != criteria.RankNever
	e.Criteria, err = criteria.Evaluate(ctx, m.Func, q)
	e.Refusal = e.Criteria.Refusal(require)
	return err
}

// exactE is how far the final check settles d(e) at sizes where the whole profile is slow.
const exactE = 5

// finish completes the check on the best logged improvement, and reports whether it stands.
// A check that left something out for lack of memory is tried again.
func (s *Search) finish(ctx context.Context, f *store.Folder, o immunity.Options) (passed bool, err error) {
	ranked := f.Ranked()
	if len(ranked) == 0 || ranked[0].Final && ranked[0].Criteria.LeftOut == nil {
		return true, nil
	}
	entry := *ranked[0]
	m, err := entry.Member(f.Frames)
	if err != nil {
		return false, err
	}
	q := criteria.Request{CheckE: s.config.M - 1, ExactE: exactE, FAI: s.config.M <= config.FullCheckM, Options: o}
	if err := s.check(ctx, &entry, m, q); err != nil {
		return false, err
	}
	before := ranked[0].Criteria
	if entry.Refusal == "" && (entry.Criteria.FAACheckedTo < before.FAACheckedTo || entry.Final && reflect.DeepEqual(entry.Criteria, before)) {
		return true, nil // it has shown nothing new
	}
	if entry.Final = true; entry.Refusal != "" {
		s.meter.Note("the function of nonlinearity %d fails the final check: %s", entry.Nonlinearity(), entry.Refusal)
	}
	return entry.Refusal == "", f.Log(&entry)
}
