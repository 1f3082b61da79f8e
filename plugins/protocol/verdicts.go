package protocol

import (
	"context"
	"fmt"
	"slices"

	"polarsearch/core/family"
)

// Score returns a verdict with the nonlinearity of each candidate, or an error if one is no member.
func (r *RoundReply) Score(ctx context.Context, frames *family.List) ([]*Verdict, error) {
	verdicts := make([]*Verdict, len(r.GetCandidates()))
	for i, encoded := range r.GetCandidates() {
		c, frame, err := encoded.Decode(frames)
		if err != nil {
			return nil, fmt.Errorf("it sent an invalid candidate: %w", err)
		}
		spectrum := frame.Func(c.Points).Walsh()
		peak, count := spectrum.Peak()
		verdicts[i] = &Verdict{Nonlinearity: int32(len(spectrum)-peak) / 2, PeakCount: int32(count)}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return verdicts, nil
}

// Accept tests the candidates that would beat best, best first, until test gives
// no refusal for one. It notes each outcome in the verdicts.
func Accept(verdicts []*Verdict, best int, test func(i int) (refusal string, err error)) (err error) {
	var order []int
	for i, v := range verdicts {
		if int(v.GetNonlinearity()) > best {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(verdicts[b].GetNonlinearity() - verdicts[a].GetNonlinearity()) })
	for _, i := range order {
		if verdicts[i].Refusal, err = test(i); err != nil || verdicts[i].GetRefusal() == "" {
			verdicts[i].Accepted = err == nil
			break
		}
	}
	return err
}
