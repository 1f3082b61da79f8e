package sdk_test

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
)

func carletFengSpace(t *testing.T, n int) family.Space {
	base, err := construct.CarletFengN(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return family.Space{Family: family.Custom, N: n, Base: base, T: family.Values{List: []int{12}}}
}

// A recorder is a client of a strategy in this process. It notes how many tables each round is sent.
type recorder struct {
	protocol.StrategyClient
	server protocol.StrategyServer
	tables []int
}

func (r *recorder) Round(
	ctx context.Context, request *protocol.RoundRequest, _ ...grpc.CallOption,
) (*protocol.RoundReply, error) {
	r.tables = append(r.tables, len(request.GetTask().GetTables()))
	return r.server.Round(ctx, request)
}

// tasksOf returns the task of a round, and the one with tables. They require nothing.
func tasksOf(t *testing.T, s family.Space) (lean, withTables *protocol.Task) {
	list, err := s.List(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	frames, err := protocol.NewFrames(list)
	if err != nil {
		t.Fatal(err)
	}
	lean = &protocol.Task{M: int32(s.N / 2), N: int32(s.N), Family: s.Family, Frames: frames}
	withTables, err = lean.WithTables(list.Tables())
	if err != nil {
		t.Fatal(err)
	}
	return lean, withTables
}

func TestAProcessIsSentTheTablesOnce(t *testing.T) {
	space := carletFengSpace(t, 5)
	lean, withTables := tasksOf(t, space)
	s := sdk.Strategy[none, none]{Round: func(r *sdk.Round, _ none, _ *none) error {
		if !r.Frame(0).Tables().Get(family.TableName(space.Base)).Equal(space.Base) {
			t.Error("another base has arrived")
		}
		return nil
	}}

	client := &recorder{server: s.Server()}
	for range 3 {
		if _, err := protocol.Play(t.Context(), client, &protocol.RoundRequest{Task: lean}, withTables); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(client.tables, []int{0, 1, 0, 0}) {
		t.Errorf("the calls had %v tables", client.tables)
	}

	withTables.Tables[0].Bits[0]++
	for want, task := range map[string]*protocol.Task{"is not its SHA-256": withTables, "asked for tables": lean} {
		_, err := protocol.Play(t.Context(), &recorder{server: s.Server()}, &protocol.RoundRequest{Task: lean}, task)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWhereManyFailARoundSendsManyOfTheBestAndSomeOfEachLevelBelow(t *testing.T) {
	// The offers claim 30 rising levels, 40 of each, and the frame does not hold them to that.
	s := sdk.Strategy[none, none]{Round: func(r *sdk.Round, _ none, _ *none) error {
		for i := range 30 * 40 {
			r.OfferMember(family.Candidate{Points: r.Frame(0).Random(r.Rand)}, 1+i/40)
		}
		return nil
	}}

	const many = 24 + 12 + 6 + 21*3
	for _, c := range []struct {
		space family.Space
		want  int
	}{
		{space: family.Space{Family: family.Band, N: 8}, want: 12},
		{space: family.Space{Family: family.Band, N: 7}, want: many},
		{space: carletFengSpace(t, 8), want: many},
	} {
		_, task := tasksOf(t, c.space)
		reply, err := s.Server().Round(t.Context(), &protocol.RoundRequest{Task: task})
		if sent := len(reply.GetCandidates()); err != nil || sent != c.want {
			t.Errorf("%s at n = %d: %d candidates, want %d (%v)", c.space.Family, c.space.N, sent, c.want, err)
		}
	}
}

func TestAWalkerKeepsAwayFromWhatWasRefused(t *testing.T) {
	type state struct {
		Last    family.Candidate
		Refused []family.Candidate
	}
	refused := 0
	s := sdk.Strategy[none, state]{Name: "probe", Version: "1", Round: func(r *sdk.Round, _ none, s *state) error {
		// Each round offers one member. Every refusal that the frame did not foresee is for immunity or FAA.
		if len(r.Verdicts) == 1 && r.Verdicts[0].Refusal != "" {
			s.Refused = append(s.Refused, s.Last)
			refused++
		}
		frame := r.Frame(0)
		s.Last = family.Candidate{Points: frame.Random(r.Rand)}
		r.OfferMember(s.Last, 1000)

		for _, old := range s.Refused {
			if frame.Admits(old.Points, r.Require) || r.MoveTo(old).Admissible() {
				t.Errorf("in round %d the refused %v is still admitted", r.Number, old)
			}
		}
		return nil
	}}

	// Few inputs are free, and most members undo the changes that hide a quadratic function.
	const n = 6
	base := boolfn.New(n)
	for x := range uint32(1) << n {
		if bits.OnesCount32(x&(x>>(n/2)))%2 == 1 {
			base.Flip(x)
		}
	}
	free := boolfn.New(n)
	for i, x := range rand.New(rand.NewPCG(1, 1)).Perm(1 << n)[:24] {
		free.Flip(uint32(x))
		if i < 18 {
			base.Flip(uint32(x))
		}
	}

	space := family.Space{Family: family.Custom, N: n, Base: base, Free: free, T: family.Values{List: []int{16}}}
	for seed := range int64(10) {
		options := strategytest.Options{Space: space, Seed: seed, Rounds: 30}
		if _, err := strategytest.Run(t.Context(), s, options); err != nil {
			t.Fatal(err)
		}
	}
	if refused < 3 {
		t.Errorf("only %d offers were refused", refused)
	}
}
