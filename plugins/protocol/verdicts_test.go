package protocol_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

func TestScoreMembersReturnsWhatWasSent(t *testing.T) {
	frames := family.NewList([]family.Spec{
		{Family: family.Polar, M: 4, Generator: 1},
		{Family: family.Polar, M: 4, Generator: 7},
	})
	rng := rand.New(rand.NewPCG(1, 2))

	reply := &protocol.RoundReply{}
	var sent []family.Candidate
	var nonlinearities []int
	for i := range 10 {
		frame, err := frames.Frame(i % 2)
		if err != nil {
			t.Fatal(err)
		}
		member := family.Candidate{Frame: i % 2, Points: frame.Random(rng).Sorted()}
		sent = append(sent, member)
		nonlinearities = append(nonlinearities, frame.Func(member.Points).Nonlinearity())
		reply.Candidates = append(reply.Candidates, protocol.NewCandidate(member))
	}

	members, verdicts, err := reply.ScoreMembers(t.Context(), frames)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range sent {
		if members[i].Frame != want.Frame || !members[i].Points.Equal(want.Points) {
			t.Errorf("member %d is %v, want %v", i, members[i], want)
		}
		if got := int(verdicts[i].GetNonlinearity()); got != nonlinearities[i] {
			t.Errorf("member %d has nonlinearity %d, want %d", i, got, nonlinearities[i])
		}
	}
}

func TestAcceptTestsTheBestFirstAndStopsAtAPass(t *testing.T) {
	var verdicts []*protocol.Verdict
	for _, nonlinearity := range []int32{110, 112, 116, 112, 108} {
		verdicts = append(verdicts, &protocol.Verdict{Nonlinearity: nonlinearity})
	}

	var tested []int
	err := protocol.Accept(verdicts, 108, func(i int) (string, error) {
		tested = append(tested, i)
		if i == 3 {
			return "", nil
		}
		return "no", nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if want := []int{2, 1, 3}; !slices.Equal(tested, want) {
		t.Errorf("it tested %v, want %v", tested, want)
	}
	for i, v := range verdicts {
		refused := v.GetRefusal() != ""
		if v.GetAccepted() != (i == 3) || refused != (i == 1 || i == 2) {
			t.Errorf("verdict %d is %v", i, v)
		}
	}
}

func TestAFailedTestAcceptsNothing(t *testing.T) {
	verdicts := []*protocol.Verdict{{Nonlinearity: 112}}
	failure := errors.New("out of memory")
	err := protocol.Accept(verdicts, 0, func(int) (string, error) { return "", failure })
	if !errors.Is(err, failure) || verdicts[0].GetAccepted() {
		t.Errorf("got the error %v and the verdict %v", err, verdicts[0])
	}
}
