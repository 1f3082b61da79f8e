package strategytest_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
)

type none = struct{}

// drawing returns a strategy that draws members from the given source.
func drawing(source func(*sdk.Round) *rand.Rand) sdk.Plugin {
	round := func(r *sdk.Round, _ none, _ *none) error {
		for r.Step() {
			c := r.Frame(0).Random(source(r))
			r.OfferMember(family.Candidate{Points: c}, r.Frame(0).Func(c).Nonlinearity())
		}
		return nil
	}
	return sdk.Strategy[none, none]{Name: "draw", Version: "1", Families: []string{family.Polar}, Round: round}
}

var sound = drawing(func(r *sdk.Round) *rand.Rand { return r.Rand })

func Example() {
	fmt.Println(strategytest.Check(context.Background(), sound))

	// This strategy's random source outlives the round, which breaks the contract.
	shared := rand.New(rand.NewPCG(1, 1))
	unsound := drawing(func(*sdk.Round) *rand.Rand { return shared })
	fmt.Printf("%.73v\n", strategytest.Check(context.Background(), unsound))
	// Output:
	// <nil>
	// same output for the same seed: on polar at m = 5, round 1 gave another re
}

// tampered changes the replies of a sound strategy. calls counts those of one instance.
type tampered struct {
	protocol.StrategyServer
	change func(request *protocol.RoundRequest, reply *protocol.RoundReply, calls int)
	calls  int
}

func (p *tampered) Server() protocol.StrategyServer {
	return &tampered{StrategyServer: sound.Server(), change: p.change}
}

func (p *tampered) Round(ctx context.Context, request *protocol.RoundRequest) (*protocol.RoundReply, error) {
	reply, err := p.StrategyServer.Round(ctx, request)
	p.calls++
	p.change(request, reply, p.calls)
	return reply, err
}

func TestEachRuleCanFail(t *testing.T) {
	for want, change := range map[string]func(*protocol.RoundRequest, *protocol.RoundReply, int){
		"budget kept: ":     func(_ *protocol.RoundRequest, r *protocol.RoundReply, _ int) { r.Steps = 100 },
		"sent no candidate": func(_ *protocol.RoundRequest, r *protocol.RoundReply, _ int) { r.Candidates = nil },
		"valid candidates: ": func(_ *protocol.RoundRequest, r *protocol.RoundReply, _ int) {
			r.Candidates = []*protocol.Candidate{{Frame: -1}}
		},
		"after a restart: ": func(q *protocol.RoundRequest, r *protocol.RoundReply, calls int) {
			if q.GetRound() > 1 && calls == 1 {
				r.Steps = 0
			}
		},
	} {
		err := strategytest.Check(t.Context(), &tampered{change: change})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}
