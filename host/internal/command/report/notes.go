package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/run/verify"
	"polarsearch/host/internal/sys/text"
)

// This file holds the sentences of a summary. tables.go holds its tables.

// Headline says what was searched, and how far.
func (s *Summary) Headline() string {
	size := config.SizeWords(s.N)
	if s.N%2 == 0 {
		size += fmt.Sprintf(" (n = %d)", s.N)
	}

	line := fmt.Sprintf("The %s family at %s, seed %d", s.Family, size, s.Seed)
	if shard := s.run.Header.Shard; shard.Split() && !s.run.Merged {
		line += ", shard " + shard.String()
	}
	return line + ": " + s.ending()
}

// ending says why the run has ended, if it has.
func (s *Summary) ending() string {
	if !s.Finished {
		return "not finished"
	}
	if round, met := s.run.Ledger.GoalRound(); met {
		words := fmt.Sprintf("met %s in round %d", s.goalName(), round)
		if !s.run.Passes(s.run.Ledger.Best()) {
			words += ", with a function that is " + history.NotCheckedInFull
		}
		return words
	}

	rounds := s.run.Checkpoint.Rounds
	hasRoundsLeft := func(w store.Walker) bool {
		return !w.Exhausted && w.Dropped == "" && (rounds == 0 || w.Round < rounds)
	}
	if slices.ContainsFunc(s.run.Checkpoint.Walkers, hasRoundsLeft) {
		return "ended at its time limit"
	}
	return "finished"
}

func (s *Summary) goalName() string {
	if s.run.Ledger.Goal() == s.Ceiling {
		return "the " + s.ceilingName()
	}
	return "the target"
}

// ceilingName says "ceiling" alone only of the bound on the whole family.
func (s *Summary) ceilingName() string {
	if s.run.Frames.WholeFamily() {
		return "ceiling"
	}
	return "ceiling of the frames searched"
}

// comparison gives the figures that the best function should be seen beside.
func (s *Summary) comparison() string {
	published := s.References[publishedReference]
	bestKnown := s.References[bestKnownReference]
	line := fmt.Sprintf("To compare: %s has %d, the %s %d",
		published.Name, published.Nonlinearity, bestKnown.Name, bestKnown.Nonlinearity)

	if s.Ceiling > 0 {
		line += fmt.Sprintf("; the %s is %d", s.ceilingName(), s.Ceiling)
	}
	if s.FamilyCeiling > 0 && !s.run.Frames.WholeFamily() {
		line += fmt.Sprint(", and that of the whole family ", s.FamilyCeiling)
	}
	return line + "."
}

// Notes lists what a reader must know beside the tables.
func (s *Summary) Notes() []string {
	notes := s.notesOnTheBest()
	if s.AfterGoal != nil {
		notes = append(notes, s.noteOnAfterGoal())
	}

	if s.Shards != nil {
		notes = append(notes, fmt.Sprintf("%s; missing: %s; unfinished: %s.",
			text.Count(s.Shards.Count, "shard"), shardList(s.Shards.Missing), shardList(s.Shards.Unfinished)))
	}
	for _, strategy := range s.Strategies {
		if strategy.Dropped != "" {
			cause, _, _ := strings.Cut(strategy.Dropped, "\n")
			notes = append(notes, fmt.Sprintf("%s was dropped: %s", strategy.Name, cause))
		}
	}
	return append(notes, s.Standing.Words, s.Advice.String())
}

func (s *Summary) notesOnTheBest() []string {
	if s.Best == nil {
		return []string{s.Nothing.Words}
	}

	var notes []string
	if s.run.Config.Require.Requirements().Resiliency() > 0 {
		notes = append(notes, "The constructions that it is compared with need not be resilient, "+
			"and resiliency costs nonlinearity.")
	}

	// A resilient function is known not to be good from its degree alone, whatever was left out.
	verdictIsOpen := s.Best.Good == nil || s.Best.Resilient && s.Best.GoodResilient == nil
	if verdictIsOpen {
		for _, what := range s.Best.LeftOut {
			notes = append(notes, "Left out: "+what+".")
		}
	}
	if s.N%2 == 1 && s.Best.AI == nil {
		const warning = "At odd n most balanced functions lack optimal algebraic immunity, and only a rank can tell. " +
			"That of `search construct carlet-feng --n %d --best` is proved."
		notes = append(notes, fmt.Sprintf(warning, s.N))
	}
	if verify.TrustsRanks(s.run.Ledger.Best()) {
		notes = append(notes, "Immunity by rank and the FAA figures are taken from the log; `search verify` recomputes them.")
	}
	return notes
}

func (s *Summary) noteOnAfterGoal() string {
	e := s.run.Ledger.AfterGoal()
	state := "It meets the requirements"
	if !s.run.Passes(e) {
		state = "It is " + history.NotCheckedInFull
	}

	return fmt.Sprintf("A better function, of nonlinearity %d, was found by %s in round %d, after %s was met.\n"+
		"A repeat of the run may stop before that round, so it is not the run's result.\n%s, and is in %s.",
		e.Nonlinearity(), e.Strategy, e.Round, s.goalName(), state, s.whereIs(e, s.AfterGoal))
}

// whereIs names the files that hold a result.
func (s *Summary) whereIs(e *ledger.Entry, result *store.Result) string {
	dir, name, ok := s.run.FilesOf(result)
	if ok {
		return filepath.Join(dir, name.Hex()) + " and " + name.JSON()
	}
	return e.Source + "; `search --resume` gives it files of its own"
}

// shardList names shards by their indices. One index alone would read as a count.
func shardList(indices []int) string {
	if len(indices) == 1 {
		return fmt.Sprint("shard ", indices[0])
	}
	return ranges(indices)
}

// ranges writes rising numbers as "0-3, 7".
func ranges(numbers []int) string {
	if len(numbers) == 0 {
		return "none"
	}

	var parts []string
	for len(numbers) > 0 {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[0]+length {
			length++
		}

		part := fmt.Sprint(numbers[0])
		if length > 1 {
			part += fmt.Sprint("-", numbers[length-1])
		}
		parts = append(parts, part)
		numbers = numbers[length:]
	}
	return strings.Join(parts, ", ")
}
