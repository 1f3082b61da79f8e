package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/text"
)

// A Nothing says why a run has no result.
type Nothing struct {
	Cause Cause `json:"cause"`
	// Failures counts the members that were tried by what they fail, the commonest first.
	Failures []Failure `json:"failures"`
	// Words says all this in sentences, and what to change.
	Words string `json:"words"`
}

// A Cause is the kind of reason for which a run has no result.
type Cause string

// The values of Cause.
const (
	CauseNoWalkers Cause = "no walkers"
	CauseDropped   Cause = "dropped"
	CauseNoRound   Cause = "no round"
	CauseFailures  Cause = "failures"
	CauseNoOffers  Cause = "no offers"
)

// A Failure counts the tries that have failed for one reason.
type Failure struct {
	Reason string `json:"reason"`
	Count  int64  `json:"count"`
}

func (s *Summary) explainNothing(ctx context.Context) (*Nothing, error) {
	outlook, err := s.run.Config.Space.Outlook(ctx, s.run.Frames)
	if err != nil {
		return nil, err
	}

	n := &Nothing{Failures: s.failures()}
	n.Cause = s.causeOfNothing(n.Failures)

	sentences := []string{"No function has met the requirements."}
	switch n.Cause {
	case CauseNoWalkers:
		sentences = append(sentences, "No walker has begun.")
	case CauseDropped:
		sentences = append(sentences, "Every strategy was dropped.")
	case CauseNoRound:
		sentences = []string{s.wordsOnNoRound()}
	case CauseFailures:
		sentences = append(sentences, wordsOnFailures(n.Failures))
	case CauseNoOffers:
		sentences = append(sentences, "No strategy has offered one, or said what its members fail.")
	}

	if outlook.Doubt != "" {
		sentences = append(sentences, "That was to be expected, since "+outlook.Doubt+".")
	}
	if outlook.Doubt != "" || n.Cause == CauseFailures || n.Cause == CauseNoOffers {
		sentences = append(sentences, "In the config, "+outlook.Remedy+".")
	}
	n.Words = strings.Join(sentences, "\n")
	return n, nil
}

func (s *Summary) causeOfNothing(failures []Failure) Cause {
	walkers := s.run.Checkpoint.Walkers
	switch {
	case len(walkers) == 0:
		return CauseNoWalkers
	case !slices.ContainsFunc(walkers, func(w store.Walker) bool { return w.Dropped == "" }):
		return CauseDropped
	case len(failures) > 0:
		return CauseFailures
	case !slices.ContainsFunc(walkers, func(w store.Walker) bool { return w.Round > 0 }):
		return CauseNoRound
	}
	return CauseNoOffers
}

// failures adds up what the walkers have counted, and the finds that a later check has refused.
func (s *Summary) failures() []Failure {
	counts := map[string]int64{}
	for _, w := range s.run.Checkpoint.Walkers {
		for reason, count := range w.Failures {
			counts[reason] += count
		}
	}
	for _, e := range s.run.Ledger.Entries() {
		if e.Refused() {
			counts[e.Refusal]++
		}
	}

	// The list is never nil, so that JSON has [] and not null.
	failures := []Failure{}
	for reason, count := range counts {
		failures = append(failures, Failure{Reason: reason, Count: count})
	}
	slices.SortFunc(failures, func(a, b Failure) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Reason, b.Reason))
	})
	return failures
}

func wordsOnFailures(failures []Failure) string {
	const mostShown = 4

	var parts []string
	for _, f := range failures[:min(len(failures), mostShown)] {
		parts = append(parts, fmt.Sprintf("%s (%s)", text.Line(f.Reason), text.Count(f.Count, "time")))
	}
	return "What was wrong with those that were tried: " + strings.Join(parts, "; ") + "."
}

func (s *Summary) wordsOnNoRound() string {
	var lengths []string
	for index, strategy := range s.run.Config.Strategies {
		lengths = append(lengths, fmt.Sprintf("%d of %s", strategy.Steps, s.run.Config.Label(index)))
	}
	return "No round has ended, and a round's finds count only once it does.\n" +
		"Give the run more time, or set fewer steps in [[strategy]] than the " + strings.Join(lengths, " and the ") + "."
}
