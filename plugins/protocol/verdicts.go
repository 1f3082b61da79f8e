package protocol

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"polarsearch/core/family"
)

// ScoreMembers decodes each candidate of the reply, and gives it a verdict with its nonlinearity.
// Both lists are in the order of the reply. It is an error if a candidate is no member.
//
// It returns no frames, since a reply may name more of them than fit in memory together.
// Ask the list for the frame of a member.
func (r *RoundReply) ScoreMembers(ctx context.Context, frames *family.List) ([]family.Candidate, []*Verdict, error) {
	if frames == nil && len(r.GetCandidates()) > 0 {
		return nil, nil, errNoFrames
	}

	members := make([]family.Candidate, len(r.GetCandidates()))
	verdicts := make([]*Verdict, len(r.GetCandidates()))
	for i, encoded := range r.GetCandidates() {
		member, frame, err := encoded.Decode(frames)
		if err != nil {
			return nil, nil, fmt.Errorf("it sent an invalid candidate: %w", err)
		}

		spectrum := frame.Func(member.Points).Walsh()
		peak, count := spectrum.Peak()
		nonlinearity := (len(spectrum) - peak) / 2
		members[i] = member
		verdicts[i] = &Verdict{Nonlinearity: int32(nonlinearity), PeakCount: int32(count)}

		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
	}
	return members, verdicts, nil
}

// Score is [RoundReply.ScoreMembers] for a caller that needs only the verdicts.
//
// Deprecated: Use [RoundReply.ScoreMembers], which also returns the members that it has decoded.
func (r *RoundReply) Score(ctx context.Context, frames *family.List) ([]*Verdict, error) {
	_, verdicts, err := r.ScoreMembers(ctx, frames)
	return verdicts, err
}

// Accept tests the candidates that would beat best, best first, until test gives
// no refusal for one. It notes each outcome in the verdicts.
func Accept(verdicts []*Verdict, best int, test func(i int) (refusal string, err error)) error {
	var contenders []int
	for i, v := range verdicts {
		if v == nil {
			return fmt.Errorf("verdict %d is nil; pass the verdicts that Score returns", i)
		}
		if int(v.GetNonlinearity()) > best {
			contenders = append(contenders, i)
		}
	}
	if len(contenders) > 0 && test == nil {
		return errors.New("there is no test for the candidates")
	}

	// The sort is stable, so that of two equal candidates the one that was sent first wins.
	slices.SortStableFunc(contenders, func(a, b int) int {
		return cmp.Compare(verdicts[b].GetNonlinearity(), verdicts[a].GetNonlinearity())
	})
	for _, i := range contenders {
		refusal, err := test(i)
		verdicts[i].Refusal = refusal
		if err != nil {
			return err
		}
		if refusal == "" {
			verdicts[i].Accepted = true
			return nil
		}
	}
	return nil
}
