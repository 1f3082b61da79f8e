package sdk

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"sync/atomic"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

// A Round is one walker's turn. It is not safe for concurrent use.
//
// Only the SDK can make one, and package strategytest has it do so for a test. A Round
// made otherwise has no frames and no steps, and the methods that need a frame panic.
type Round struct {
	*Task
	// Rand is the walker's random source, which goes on from round to round.
	Rand *rand.Rand
	// Number counts the rounds from 1.
	Number int64
	// Walker is this walker's place, from 0, among the strategy's Walkers.
	Walker, Walkers int
	// Best is the nonlinearity that an offer must beat, or 0. That is the one of the walker's best
	// accepted function or, if the config keeps several finds for each walker, of the last of those.
	Best int
	// Verdicts are the host's answers to the last round's offers, best offer first.
	Verdicts []Verdict
	// Start is the member that the config asks the walker to begin from. It is
	// set in the walker's first round at most, and Evaluator follows it.
	Start *family.Candidate

	ctx          context.Context
	cancelled    bool
	budget, used int64
	exhausted    bool
	source       *rand.PCG
	walker       *walker
	evaluator    *family.Evaluator
	offers       []offer
	withheld     map[string]int64
	// floorHere is what an offer must beat in the frame that the walker has last gone to, besides Best.
	floorHere int
	// shown follows used, for another goroutine to tell the host. The round never reads it.
	shown *atomic.Int64
}

// A Verdict is the host's answer to an offer.
type Verdict struct {
	Nonlinearity int
	// PeakCount is the number of points at which |W| is largest.
	PeakCount int
	// Accepted is set if the offer became the find of its round.
	Accepted bool
	// Refusal names the requirement that it failed, if it was tested and failed one.
	Refusal string
}

// walker is what the SDK itself keeps between rounds.
type walker struct {
	Rand []byte            `json:"rand"`
	At   *family.Candidate `json:"at,omitempty"`
	// Reached is the best nonlinearity offered in each frame, and Tried counts the frames begun.
	Reached map[int]int `json:"reached,omitempty"`
	Tried   int         `json:"tried,omitempty"`
	// Witnesses are those of the walker's refusals, as far as family.List.Learn keeps them.
	Witnesses []family.Witness `json:"witnesses,omitempty"`
	// Ranking is nil unless the task ranks its frames.
	Ranking *ranking `json:"ranking,omitempty"`
}

// newRound returns the round that a request asks of a walker.
func newRound(ctx context.Context, t *Task, request *protocol.RoundRequest, w *walker) (*Round, error) {
	if request.GetSteps() < 0 {
		return nil, fmt.Errorf("the request is for %d steps; ask for 0 or more", request.GetSteps())
	}
	if place, count := request.GetWalker(), request.GetWalkers(); place < 0 || count < 0 {
		return nil, fmt.Errorf("the request is for walker %d of %d; neither can be negative", place, count)
	}

	source := rand.NewPCG(request.GetSeed(), 0)
	if w.Rand != nil {
		if err := source.UnmarshalBinary(w.Rand); err != nil {
			return nil, fmt.Errorf("the walker's random source is damaged: %w", err)
		}
	}
	if w.Reached == nil {
		w.Reached = map[int]int{}
	}

	r := &Round{
		Task:   t,
		Rand:   rand.New(source),
		Number: request.GetRound(),
		Walker: int(request.GetWalker()),
		// A request that leaves out the number of walkers is for a lone one.
		Walkers: max(int(request.GetWalkers()), 1),
		Best:    int(request.GetBest()),
		ctx:     ctx,
		budget:  request.GetSteps(),
		source:  source,
		walker:  w,
		shown:   new(atomic.Int64),
	}
	for _, v := range request.GetVerdicts() {
		r.Verdicts = append(r.Verdicts, Verdict{
			Nonlinearity: int(v.GetNonlinearity()),
			PeakCount:    int(v.GetPeakCount()),
			Accepted:     v.GetAccepted(),
			Refusal:      v.GetRefusal(),
		})
	}

	if err := r.learn(request.GetVerdicts()); err != nil {
		return nil, err
	}
	if t.ranksFrames {
		r.takeUpRanking()
	}
	if t.manyFail || t.ranksFrames {
		r.discountRefused()
	}

	if request.GetStart() != nil {
		start, _, err := request.GetStart().Decode(t.frames)
		if err != nil {
			return nil, fmt.Errorf("the start is no member: %w", err)
		}
		r.Start = &start
		// The position is a candidate of its own, as the walker will move and Start must not.
		w.At = &family.Candidate{Frame: start.Frame, Points: start.Points}
	}
	return r, nil
}

// finish notes the position and the random source in the walker, and returns the reply without its state and its offers.
func (r *Round) finish() (*protocol.RoundReply, error) {
	// A cancelled round stopped at a step that its request does not fix, so it must give no reply.
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}

	source, err := r.source.MarshalBinary()
	if err != nil {
		return nil, err
	}
	r.walker.Rand = source
	if r.evaluator != nil {
		r.walker.At.Points = r.evaluator.Choice()
	}

	return &protocol.RoundReply{Steps: r.used, Exhausted: r.exhausted, Withheld: r.withheld}, nil
}

// Step counts one priced move. It returns false, and counts nothing, once the
// budget is spent or the round is cancelled.
func (r *Round) Step() bool { return r.Spend(1) }

// Spend is Step for a batch of moves. The last batch of a round may overrun the budget,
// and counts as what was left.
func (r *Round) Spend(steps int64) bool {
	if r.Left() == 0 {
		return false
	}

	// A single step on a small table is too quick to ask the context, or to be shown, each time.
	quick := steps <= 1 && r.N <= 14
	if !quick || r.used%256 == 0 {
		r.cancelled = r.ctx.Err() != nil
		r.shown.Store(r.used)
	}
	if r.cancelled {
		return false
	}

	r.used += min(max(steps, 0), r.Left())
	return true
}

// Left returns the steps left in the budget.
func (r *Round) Left() int64 { return r.budget - r.used }

// Context is cancelled when the host no longer wants the round.
func (r *Round) Context() context.Context {
	if r.ctx == nil {
		return context.Background()
	}
	return r.ctx
}

// Exhaust tells the host that the walker has nothing left to try.
func (r *Round) Exhaust() { r.exhausted = true }

// Logf writes a line that the host shows to the user.
func (r *Round) Logf(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "walker %d, round %d: %s\n", r.Walker, r.Number, fmt.Sprintf(format, args...))
}
