package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"polarsearch/core/family"
	"polarsearch/host/internal/store"
	"polarsearch/plugins/protocol"
)

// restarts is how often a plugin is started again for one round.
const restarts = 3

// A pluginError is the fault of a strategy, and ends that strategy alone.
type pluginError struct{ error }

// advance plays a walker's next round. It returns the walker after it, and its new best if it has one.
func (s *Search) advance(ctx context.Context, seed int64, w store.Walker, start *family.Candidate) (store.Walker, *store.Entry, error) {
	index, place := store.StrategyOf(s.config, w.Index)
	st := s.strategies[index]
	request := &protocol.RoundRequest{
		Task: st.task, Seed: protocol.WalkerSeed(seed, w.Index), Walker: int32(place), Walkers: int32(s.config.Strategies[index].Walkers),
		Round: w.Round + 1, State: w.State, Steps: st.steps, Best: int32(w.Best),
	}
	for _, v := range w.Verdicts {
		request.Verdicts = append(request.Verdicts, &protocol.Verdict{
			Nonlinearity: int32(v.Nonlinearity), PeakCount: int32(v.PeakCount), Accepted: v.Accepted, Refusal: v.Refusal,
		})
	}
	if start != nil {
		request.Start = protocol.NewCandidate(*start)
	}
	var verdicts []*protocol.Verdict
	reply, took, err := s.call(ctx, st, request)
	if err == nil {
		verdicts, err = s.score(ctx, st, request, reply)
	}
	if err != nil {
		return w, nil, cmp.Or(ctx.Err(), error(pluginError{fmt.Errorf("in round %d %w", request.GetRound(), err)}))
	}
	w = store.Walker{
		Index: w.Index, Version: st.version, Round: w.Round + 1, Steps: w.Steps + reply.GetSteps(), Seconds: w.Seconds + took.Seconds(),
		Best: w.Best, State: reply.GetState(), Exhausted: reply.GetExhausted(),
	}
	entry, err := s.accept(ctx, reply.GetCandidates(), verdicts, w.Best)
	for _, v := range verdicts {
		w.Verdicts = append(w.Verdicts, store.Verdict{
			Nonlinearity: int(v.GetNonlinearity()), PeakCount: int(v.GetPeakCount()), Accepted: v.GetAccepted(), Refusal: v.GetRefusal(),
		})
	}
	if entry != nil {
		w.Best = entry.Nonlinearity()
		entry.Origin = store.Origin{Strategy: st.label, StrategyVersion: st.version, Walker: w.Index, Round: w.Round, Steps: w.Steps}
	}
	return w, entry, err
}

// call gets a reply, and the time that it took. A plugin that fails is started again.
func (s *Search) call(ctx context.Context, st *strategy, request *protocol.RoundRequest) (reply *protocol.RoundReply, took time.Duration, err error) {
	for attempt := 0; ; attempt++ {
		err = st.pool.Call(ctx, st.timeout, func(ctx context.Context, c protocol.StrategyClient) (err error) {
			began := time.Now()
			reply, err = c.Round(ctx, request)
			took = time.Since(began)
			return err
		})
		if err == nil || ctx.Err() != nil {
			return reply, took, err
		}
		if attempt == restarts {
			return nil, 0, fmt.Errorf("it failed %d times in a row: %w", restarts+1, err)
		}
		cause, _, _ := strings.Cut(err.Error(), "\n")
		s.meter.Note("%s failed in round %d, and is restarted: %s", st.label, request.GetRound(), cause)
	}
}

// score checks a reply and scores its candidates. A plugin that breaks the contract
// is not started again, as it would only do the same.
func (s *Search) score(ctx context.Context, st *strategy, request *protocol.RoundRequest, reply *protocol.RoundReply) (verdicts []*protocol.Verdict, err error) {
	if err = reply.Check(request); err == nil {
		verdicts, err = reply.Score(ctx, s.run.Frames)
	}
	if err != nil {
		return nil, errors.New(err.Error() + st.pool.LastOutput())
	}
	return verdicts, nil
}
