// Package config reads and writes the TOML file that describes a run.
//
// It knows no family and no requirement by name: package family lists their keys.
package config

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/BurntSushi/toml"

	"polarsearch/core/family"
)

// Limits on a config.
const (
	MaxBytes   = 1 << 20
	MaxWalkers = 100_000
	MaxRounds  = 1 << 40
	MaxSteps   = 1 << 50
	MaxFinds   = 10_000
)

// FullCheckN is the largest n at which everything is checked while the search runs.
const FullCheckN = 16

// A Config describes a run. docs/configuration.md explains each key.
type Config struct {
	// Path is the file that errors name.
	Path string `toml:"-"`

	// N is the number of variables, and M is half of it, rounded down. The method TOML writes one of them.
	M int `toml:"-"`
	N int `toml:"-"`

	Seed int64 `toml:"seed"`
	// Rounds is zero if only Time ends the run.
	Rounds int64         `toml:"rounds,omitzero"`
	Time   time.Duration `toml:"time,omitzero"`
	Target int           `toml:"target,omitzero"`
	Start  string        `toml:"start,omitempty"`
	// Finds is how many of its best finds a walker tries to beat. Zero stands for 1.
	Finds int `toml:"finds,omitzero"`

	// The rest are tables, which the method TOML writes one by one.

	Require Require `toml:"-"`
	// Family is the [family] table as it was given, and Space its meaning.
	Family     map[string]any `toml:"-"`
	Space      family.Space   `toml:"-"`
	Strategies []Strategy     `toml:"-"`
	// Sources holds the family's keys that name a function or a text. Space lacks those.
	Sources map[string]Source `toml:"-"`

	// Warnings name the keys that were given and have no effect. Each begins with the file.
	Warnings []string `toml:"-"`
	// hasOwnEnd is set if the file gives rounds or time.
	hasOwnEnd bool
}

// Require says what the host accepts, and when it checks that.
type Require struct {
	asked family.Requirements
	// LoopE is the largest e that is checked while the search runs.
	LoopE int
	// Finish is whether the check is completed at the end.
	Finish bool
}

// Requirements returns what is asked of a function.
func (r Require) Requirements() family.Requirements { return r.asked }

// A Strategy is one [[strategy]] table.
type Strategy struct {
	Name string `toml:"name"`
	// Command is empty for a built-in strategy. It runs in Dir.
	Command []string `toml:"command,omitempty"`
	Dir     string   `toml:"dir,omitempty"`
	Walkers int      `toml:"walkers"`
	// Steps and Timeout are zero for their defaults.
	Steps   int64          `toml:"steps,omitzero"`
	Timeout time.Duration  `toml:"timeout,omitzero"`
	Params  map[string]any `toml:"params,omitempty"`
}

// Walkers returns the number of walkers in the run.
func (c *Config) Walkers() int {
	total := 0
	for _, s := range c.Strategies {
		total += s.Walkers
	}
	return total
}

// TakeTime makes a limit the config's time, with no limit on its rounds, and reports whether it did.
// It leaves a config as it is that says itself how long to run.
func (c *Config) TakeTime(limit time.Duration) bool {
	if c.hasOwnEnd || limit == 0 {
		return false
	}
	c.Time = limit
	c.Rounds = 0
	c.hasOwnEnd = true
	return true
}

// MaxE returns the largest e that the FAA check of n variables looks at, which is the last below n/2.
func MaxE(n int) int { return (n - 1) / 2 }

// SizeWords gives a number of variables as a config does: "m = 7" for 14, and "n = 15" for 15.
func SizeWords(n int) string {
	if n%2 == 1 {
		return fmt.Sprint("n = ", n)
	}
	return fmt.Sprint("m = ", n/2)
}

// TOML returns the config as a file, with its defaults written out.
func (c *Config) TOML() (string, error) {
	top, err := encode(c)
	if err != nil {
		return "", err
	}
	tables, err := encode(struct {
		Family     map[string]any `toml:"family"`
		Strategies []Strategy     `toml:"strategy"`
	}{Family: c.familyTable(), Strategies: c.Strategies})
	if err != nil {
		return "", err
	}
	return SizeWords(c.N) + "\n" + top + "\n" + c.Require.table() + "\n" + tables, nil
}

func encode(value any) (string, error) {
	var text strings.Builder
	encoder := toml.NewEncoder(&text)
	encoder.Indent = ""
	err := encoder.Encode(value)
	return text.String(), err
}

// table returns the [require] table. The encoder cannot write it, since the
// keys are not those of a struct, and it would sort those of a map.
func (r Require) table() string {
	var text strings.Builder
	fmt.Fprintln(&text, "[require]")
	for _, setting := range r.asked.Settings() {
		fmt.Fprintln(&text, setting.Key, "=", setting.Value)
	}
	fmt.Fprintln(&text, "loop_e =", r.LoopE)
	fmt.Fprintln(&text, "finish =", r.Finish)
	return text.String()
}

// SameSearch reports whether two configs give the same walkers. They may differ in
// how long they run, in the final check, and in where files and commands are.
func (c *Config) SameSearch(other *Config) bool { return reflect.DeepEqual(c.search(), other.search()) }

// search returns a copy without all that may differ.
func (c *Config) search() Config {
	s := *c
	s.Path = ""
	s.Rounds = 0
	s.Time = 0
	s.hasOwnEnd = false
	s.Warnings = nil
	s.Require.Finish = false

	// Space holds the meaning of the table, however that was spelt.
	s.Family = nil
	s.Sources = meanings(s.Sources)

	// A start and a command may move, but they may not come or go.
	const somewhere = "somewhere"
	if s.Start != "" {
		s.Start = somewhere
	}
	s.Strategies = slices.Clone(s.Strategies)
	for i := range s.Strategies {
		strategy := &s.Strategies[i]
		strategy.Dir = ""
		strategy.Timeout = 0
		if strategy.Command != nil {
			strategy.Command = []string{somewhere}
		}
	}
	return s
}
