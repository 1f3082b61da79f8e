package hunt

import (
	"context"
	"fmt"
	"strings"
	"time"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/awake"
	"polarsearch/plugins/protocol"
)

// restarts is how often a plugin is started again for one round.
const restarts = 3

// A pluginError is the fault of a strategy, and ends that strategy alone.
type pluginError struct{ error }

// A turn is all that one round of one walker depends on.
type turn struct {
	seed int64
	// walker is where it stands before the round.
	walker store.Walker
	// floor is the nonlinearity that a candidate must beat.
	floor int
	// fullCheck, unless it is nil, is what a candidate must pass besides the checks of the loop.
	fullCheck *fullCheck
	// restartFrom, unless it is nil, takes the place of the config's start for a walker that begins again.
	restartFrom *ledger.Entry

	// pulse, unless it is nil, is told how far the round is. The round does not depend on it.
	pulse *pulse
}

// played is what a round gives.
type played struct {
	// walker is where it stands after the round.
	walker store.Walker
	// find is the best candidate that beat the floor and was not refused, or nil.
	find *ledger.Entry
}

// playRound sends a walker's state to its plugin, and judges the candidates that come back.
// It may run for several walkers at once.
func (s *Search) playRound(ctx context.Context, t turn) (played, error) {
	st := s.strategyOf(t.walker.Index)
	request, err := s.request(st, t)
	if err != nil {
		return played{}, err
	}

	if t.pulse == nil {
		t.pulse = new(pulse)
	}
	reply, took, err := s.call(ctx, st, request, t.pulse.steps.Store)
	if err != nil {
		return played{}, blamePlugin(ctx, request, err)
	}

	t.pulse.judging.Store(true)
	candidates, verdicts, err := s.score(ctx, request, reply)
	if err != nil {
		// The plugin is not started again for this, as it would only send the same reply.
		return played{}, blamePlugin(ctx, request, fmt.Errorf("%w%s", err, st.pool.LastOutput()))
	}
	find, err := s.accept(ctx, t, candidates, verdicts)
	if err != nil {
		return played{}, err
	}

	next := store.Walker{
		Index:     t.walker.Index,
		Version:   st.version,
		Round:     request.GetRound(),
		Steps:     t.walker.Steps + reply.GetSteps(),
		Seconds:   t.walker.Seconds + took.Seconds(),
		State:     reply.GetState(),
		Verdicts:  storedVerdicts(verdicts),
		Exhausted: reply.GetExhausted(),
	}
	if find == nil && t.floor == 0 {
		next.Failures = withFailures(t.walker.Failures, verdicts, reply.GetWithheld())
	}
	if find != nil {
		find.Origin = ledger.Origin{
			Strategy:        st.label,
			StrategyVersion: st.version,
			Walker:          next.Index,
			Round:           next.Round,
			Steps:           next.Steps,
		}
	}
	return played{walker: next, find: find}, nil
}

// blamePlugin marks an error as the strategy's fault, unless the host itself has ended the round.
func blamePlugin(ctx context.Context, request *protocol.RoundRequest, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return pluginError{fmt.Errorf("in round %d %w", request.GetRound(), err)}
}

func (s *Search) request(st *strategy, t turn) (*protocol.RoundRequest, error) {
	_, place := s.Config.StrategyOf(t.walker.Index)
	request := &protocol.RoundRequest{
		Task:     st.task,
		Seed:     protocol.WalkerSeed(t.seed, t.walker.Index),
		Walker:   int32(place),
		Walkers:  int32(st.given.Walkers),
		Round:    t.walker.Round + 1,
		State:    t.walker.State,
		Verdicts: sentVerdicts(t.walker.Verdicts),
		Steps:    st.given.Steps,
		Best:     int32(t.floor),
	}

	begins := t.walker.Round == 0 || t.walker.Restart
	switch {
	case t.restartFrom != nil && !changesNothing(s.Frames, t.restartFrom.Frame):
		m, err := history.MemberOf(s.Frames, t.restartFrom)
		if err != nil {
			return nil, err
		}
		request.Start = protocol.NewCandidate(m.Candidate)
	case begins && s.Header.Start != nil && !changesNothing(s.Frames, s.Header.Start.Frame):
		request.Start = protocol.NewCandidate(*s.Header.Start)
	}
	return request, nil
}

// call gets a reply, and the time that it took. A plugin that fails is started again.
func (s *Search) call(
	ctx context.Context, st *strategy, request *protocol.RoundRequest, onSteps func(int64),
) (reply *protocol.RoundReply, took time.Duration, err error) {
	timedRound := func(ctx context.Context, c protocol.StrategyClient) (err error) {
		began := awake.Now()
		reply, err = protocol.Play(ctx, c, request, st.taskWithTables)
		took = awake.Now() - began
		return err
	}

	for failures := 1; ; failures++ {
		err = st.pool.Follow(ctx, st.timeout, timedRound, onSteps)
		if err == nil || ctx.Err() != nil {
			return reply, took, err
		}
		if failures > restarts {
			return nil, 0, fmt.Errorf("it failed %d times in a row: %w", failures, err)
		}
		cause, _, _ := strings.Cut(err.Error(), "\n")
		s.meter.Warn("%s failed in round %d, and is restarted: %s", st.label, request.GetRound(), cause)
	}
}

// score holds a reply to the contract, and finds the nonlinearity of each candidate.
// The host trusts no figure of a plugin.
func (s *Search) score(
	ctx context.Context, request *protocol.RoundRequest, reply *protocol.RoundReply,
) ([]family.Candidate, []*protocol.Verdict, error) {
	err := reply.Check(request)
	if err != nil {
		return nil, nil, err
	}
	return reply.ScoreMembers(ctx, s.Frames)
}

// accept examines the candidates that beat the floor, best first, and returns the first that is not
// refused, or nil. It notes each outcome in the verdicts, which the walker gets with its next round.
func (s *Search) accept(
	ctx context.Context, t turn, candidates []family.Candidate, verdicts []*protocol.Verdict,
) (*ledger.Entry, error) {
	var accepted *ledger.Entry
	err := protocol.Accept(verdicts, t.floor, func(i int) (refusal string, err error) {
		entry, err := s.examine(ctx, candidates[i], t.fullCheck)
		if err != nil {
			return "", err
		}
		if !entry.Refused() {
			accepted = entry
		}
		return entry.Refusal, nil
	})
	if err != nil {
		return nil, err
	}

	err = protocol.Explain(ctx, verdicts, func(i int) (*family.Witness, error) { return s.witness(ctx, candidates[i]) })
	return accepted, err
}

func storedVerdicts(verdicts []*protocol.Verdict) []store.Verdict {
	var stored []store.Verdict
	for _, v := range verdicts {
		stored = append(stored, store.Verdict{
			Nonlinearity: int(v.GetNonlinearity()),
			PeakCount:    int(v.GetPeakCount()),
			Accepted:     v.GetAccepted(),
			Refusal:      v.GetRefusal(),
			Witness:      v.GetWitness().Decode(),
		})
	}
	return stored
}

func sentVerdicts(stored []store.Verdict) []*protocol.Verdict {
	var verdicts []*protocol.Verdict
	for _, v := range stored {
		verdicts = append(verdicts, &protocol.Verdict{
			Nonlinearity: int32(v.Nonlinearity),
			PeakCount:    int32(v.PeakCount),
			Accepted:     v.Accepted,
			Refusal:      v.Refusal,
			Witness:      protocol.NewWitness(v.Witness),
		})
	}
	return verdicts
}
