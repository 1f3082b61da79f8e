package report

import (
	"fmt"
	"path/filepath"
	"slices"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/shell"
)

// Advice says what to run to do better than a run has. It needs no file but those of the run.
type Advice struct {
	// Words leads up to the command.
	Words   string   `json:"words"`
	Command []string `json:"command"`
}

func (a Advice) String() string { return a.Words + ": " + shell.Command(a.Command...) }

func (s *Summary) advice() Advice {
	_, metGoal := s.run.Ledger.GoalRound()
	metCeiling := metGoal && s.run.Ledger.Goal() == s.Ceiling
	isIdleShard := s.Finished && s.run.Header.Shard.Split() && !s.run.Merged && len(s.run.Checkpoint.Walkers) == 0

	switch {
	case isIdleShard:
		return Advice{
			Words:   "This shard has no walkers, since the run has more shards than walkers. For all shards, see",
			Command: []string{"search", "report", filepath.Join(s.Dir, "..")},
		}
	case !s.Finished:
		// This comes before the record's config, which may be the very one that is running.
		return s.adviceToFinish()
	case s.Nothing != nil:
		return s.adviceOnNothing()
	case s.Standing.recordIsBetter():
		return s.adviceOnRecord("To do better")
	case metCeiling || s.isExhausted():
		return Advice{
			Words:   "This search has nothing more to try. To do better, choose another family or other frames; see",
			Command: []string{"search", "help", "keys"},
		}
	case metGoal:
		return s.adviceToAimHigher()
	}
	return s.adviceToGoOn()
}

func (s *Summary) adviceOnRecord(aim string) Advice {
	return Advice{
		Words:   aim + ", find the record again with its config, which is built in",
		Command: []string{"search", "--config", s.Standing.Record.ConfigName()},
	}
}

// adviceOnNothing is for a run that has ended without a result. More of the same rounds would seldom help it.
func (s *Summary) adviceOnNothing() Advice {
	// Up to this n, where there may be no record, the search that is named finds a function for any requirements.
	const smallN = 6

	keys := []string{"search", "help", "keys"}
	switch {
	case s.Nothing.Cause == CauseDropped:
		return Advice{Words: "Once the strategy is mended, go on with", Command: s.resumeCommand()}
	case s.Nothing.Cause == CauseNoRound:
		return Advice{Words: "To let one round end", Command: append(s.resumeCommand(), "--rounds", "1", "--time", "24h")}
	case s.run.Config.Require.Requirements().AbsoluteIndicator() > 0:
		// No record is known to meet that bound, and perhaps no function does.
		return Advice{Words: "Try first with a higher absolute_indicator, or with none; see", Command: keys}
	case s.Standing.recordIsBetter():
		return s.adviceOnRecord("To get such a function by other means")
	case s.N <= smallN:
		const words = "To get such a function by other means, use descent on the family invariant, with none of its keys; see"
		return Advice{Words: words, Command: keys}
	}
	return Advice{Words: "For the keys of each family, see", Command: keys}
}

// resumeCommand goes on with the run, or with the first shard of a merged one.
func (s *Summary) resumeCommand() []string {
	command := []string{"search", "--resume", s.Dir}
	if s.run.Merged {
		command = append(command, "--shard", s.run.Header.Shard.String())
	}
	return command
}

// isExhausted reports whether no walker could use another round.
func (s *Summary) isExhausted() bool {
	walkers := s.run.Checkpoint.Walkers
	canGoOn := func(w store.Walker) bool { return !w.Exhausted }
	return len(walkers) > 0 && !slices.ContainsFunc(walkers, canGoOn)
}

func (s *Summary) adviceToFinish() Advice {
	if s.run.Merged {
		return Advice{
			Words:   "To do better, let the missing and unfinished shards run to their end, and then merge them again",
			Command: []string{"search", "report", s.Dir},
		}
	}
	return Advice{
		Words:   "To do better, let the run finish; if it has stopped, go on with",
		Command: []string{"search", "--resume", s.Dir},
	}
}

func (s *Summary) adviceToGoOn() Advice {
	a := Advice{Words: "To try for better, search for longer", Command: s.resumeCommand()}
	if s.run.Merged {
		a.Words = "To try for better, let each shard search for longer, as in"
	}

	// A run with no limit on its rounds gets its time again when it is resumed.
	if rounds := s.run.Checkpoint.Rounds; rounds > 0 {
		const longer = 4
		a.Command = append(a.Command, "--rounds", fmt.Sprint(min(longer*rounds, config.MaxRounds)))
	}
	return a
}

// adviceToAimHigher asks for a copy of the config, since verify holds the run to its own.
// The copy stays in the same folder, where the config's paths lead to the same files.
func (s *Summary) adviceToAimHigher() Advice {
	dir := s.Dir
	if s.run.Merged {
		dir = s.run.Header.Shard.Path(s.Dir)
	}

	const name = "higher.toml"
	return Advice{
		Words: fmt.Sprintf("To try for better, copy the run's %s to %s beside it, raise or remove its target, and run",
			store.ConfigFile, name),
		Command: []string{"search", "--config", filepath.Join(dir, name)},
	}
}
