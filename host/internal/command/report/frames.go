package report

import (
	"fmt"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
)

// A RankedFrame is one in which the run has a find.
type RankedFrame struct {
	// Frame is its place among the run's frames, from 0. Label is the user's, or else the family's words for it.
	Frame int    `json:"frame"`
	Label string `json:"label"`
	// Best is the highest nonlinearity that was found in it, and BestChecked is as in a Strategy.
	Best        int  `json:"best"`
	BestChecked bool `json:"best_checked"`
	Finds       int  `json:"finds"`
}

// mostRanked bounds the frames that a summary lists, and fewFrames those in the table at the end of a search.
const (
	mostRanked = 100
	fewFrames  = 5
)

// addFrames ranks the frames by their best finds. That says something only if walkers keep more than their one best.
func (s *Summary) addFrames() {
	specs := s.run.Frames.Specs()
	if len(specs) == 1 || s.run.Config.Finds <= 1 && !s.hasLabels() {
		return
	}

	places := map[int]int{}
	for _, e := range s.ranked {
		if _, isRanked := places[e.Frame]; !isRanked {
			if len(s.Frames) == mostRanked || e.Frame < 0 || e.Frame >= len(specs) {
				continue
			}
			places[e.Frame] = len(s.Frames)
			s.Frames = append(s.Frames, RankedFrame{
				Frame:       e.Frame,
				Label:       specs[e.Frame].Words(),
				Best:        e.Nonlinearity(),
				BestChecked: s.run.Passes(e),
			})
			s.shown = append(s.shown, e)
		}
		s.Frames[places[e.Frame]].Finds++
	}
}

// hasLabels reports whether the frames are the user's own.
func (s *Summary) hasLabels() bool {
	return s.run.Frames.Specs()[0].Offers(s.run.Config.Require.Requirements()).Has(family.Described)
}

// frameTables returns the table of the best few frames, or none if they are not ranked.
func (s *Summary) frameTables(most int) []*table.Table {
	if s.Frames == nil {
		return nil
	}

	const title = "Best of %s, by the finds that the walkers have kept. More search may raise any of them"
	t := &table.Table{
		Title: fmt.Sprintf(title, text.Count(len(s.run.Frames.Specs()), "frame")),
		Head:  []string{"frame", "best", "finds"},
	}
	for _, f := range s.Frames[:min(len(s.Frames), most)] {
		best := fmt.Sprint(f.Best)
		if !f.BestChecked {
			best += " (" + history.NotCheckedInFull + ")"
		}
		t.Add(f.Label, best, f.Finds)
	}
	return []*table.Table{t}
}
