package hunt

import (
	"context"
	"encoding/json"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/sys/progress"
)

// A function is checked to one of three depths.
//
//   - The loop's check is what every would-be best gets. It depends on the config alone. At small
//     sizes it settles all requirements; at large ones it leaves out the ranks that take long.
//   - The full check settles all requirements, as far as memory allows.
//   - The final check is the full check, with the further criteria that a result states.

// exactE is how far the final check settles d(e) at sizes where the whole profile is slow.
const exactE = 5

// lastRankedOddN is the largest odd n at which the loop computes the immunity by rank. At odd n most candidates
// lack optimal immunity, so that is worth some seconds. Minutes are left to the full check, which is saved.
const lastRankedOddN = 19

func rankIsLong(n int) bool {
	if n%2 == 1 {
		return n > lastRankedOddN
	}
	return n > config.FullCheckN
}

func (s *Search) loopRequest() criteria.Request {
	require := s.Config.Require.Requirements()
	loopE := s.Config.Require.LoopE

	q := criteria.Request{Options: immunity.Options{Workers: 1, MaxMemory: criteria.LoopMemory}}
	if require.NeedsFAA() {
		q.CheckE = loopE
	}

	rankIsPutOff := rankIsLong(s.Config.N) && loopE < config.MaxE(s.Config.N)
	if !require.NeedsAI() || rankIsPutOff {
		q.Rank = criteria.RankNever
	}
	return q
}

func (s *Search) fullRequest(o immunity.Options) criteria.Request {
	q := criteria.Request{Options: o}
	if s.Config.Require.Requirements().NeedsFAA() {
		q.CheckE = config.MaxE(s.Config.N)
	}
	return q
}

func (s *Search) finalRequest(o immunity.Options) criteria.Request {
	return criteria.Request{
		CheckE:  config.MaxE(s.Config.N),
		ExactE:  exactE,
		FAI:     s.Config.N <= config.FullCheckN,
		Options: o,
	}
}

// A fullCheck asks for the full check within a round.
type fullCheck struct {
	options immunity.Options
	// watch, unless it is nil, follows the check.
	watch progress.Watch
	// around, unless it is nil, is called to run the check. A trial stops its clock there.
	around func(check func() error) error
}

// examine returns the entry of a candidate after the loop's check. If full is not nil, a candidate
// that is still open after that gets the full check too.
func (s *Search) examine(ctx context.Context, c family.Candidate, full *fullCheck) (*ledger.Entry, error) {
	m, err := history.NewMember(s.Frames, c)
	if err != nil {
		return nil, err
	}
	points, err := json.Marshal(c.Points)
	if err != nil {
		return nil, err
	}

	q := s.loopRequest()
	leave, err := s.memory.enter(ctx, loopCheckBytes(s.Config.N, q))
	if err != nil {
		return nil, err
	}
	report, refusal, err := s.evaluate(ctx, m, q)
	leave()
	if err != nil {
		return nil, err
	}

	entry := &ledger.Entry{Frame: c.Frame, Points: points, Criteria: report, Refusal: refusal}
	if full == nil || entry.Refused() || entry.Passes(s.Config.Require.Requirements()) {
		return entry, nil
	}

	leave, err = s.memory.enter(ctx, everything)
	if err != nil {
		return nil, err
	}
	defer leave()

	check := func() (err error) {
		request := s.fullRequest(full.options)
		request.Watch = full.watch
		entry, err = s.recheck(ctx, entry, request, false)
		return err
	}
	if full.around != nil {
		err = full.around(check)
	} else {
		err = check()
	}
	return entry, err
}

// witness returns what shows a refused candidate to fail, or nil. It looks no further than the loop's check does.
func (s *Search) witness(ctx context.Context, c family.Candidate) (*family.Witness, error) {
	q := s.loopRequest()
	require := s.Config.Require.Requirements()
	require.OAI = q.Rank != criteria.RankNever

	leave, err := s.memory.enter(ctx, loopCheckBytes(s.Config.N, q))
	if err != nil {
		return nil, err
	}
	defer leave()
	return s.Frames.Witness(ctx, c, require, q.CheckE, q.Options)
}

// recheck returns the entry that a deeper check of a find gives.
func (s *Search) recheck(ctx context.Context, e *ledger.Entry, q criteria.Request, final bool) (*ledger.Entry, error) {
	m, err := history.MemberOf(s.Frames, e)
	if err != nil {
		return nil, err
	}
	report, refusal, err := s.evaluate(ctx, m, q)
	if err != nil {
		return nil, err
	}

	if computed := *report.Nonlinearity; computed != e.Nonlinearity() {
		return nil, fmt.Errorf("%s: nonlinearity: claimed %d, computed %d", e.Source, e.Nonlinearity(), computed)
	}
	return e.Recheck(report, refusal, final), nil
}

// evaluate computes a member's criteria until one fails a requirement, and returns those words of refusal.
func (s *Search) evaluate(
	ctx context.Context, m *history.Member, q criteria.Request,
) (*criteria.Report, string, error) {
	require := s.Config.Require.Requirements()
	q.Require = &require
	q.Degree = true
	q.Certificate = m.Frame.Certificate()

	// No frame has a certificate at odd n, but Carlet and Feng's function is a member, and has one of its own.
	mayBeProved := q.Certificate != nil || s.Config.N%2 == 1 && rankIsLong(s.Config.N)
	q.AI = mayBeProved || q.Rank != criteria.RankNever

	report, err := criteria.Evaluate(ctx, m.Func, q)
	if err != nil {
		return nil, "", err
	}

	// The nonlinearity is outside the memory limit. Every entry must have it, and the search
	// has needed as much memory for each of its candidates.
	report.Nonlinearity = new(m.Func.Nonlinearity())
	report.Known.Nonlinearity = criteria.Computed
	return report, report.Refusal(m.Func, require), nil
}
