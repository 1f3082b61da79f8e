// Package config reads and writes the TOML file that describes a run.
package config

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/BurntSushi/toml"

	"polarsearch/configs"
	"polarsearch/core/family"
	"polarsearch/host/internal/text"
)

// Limits on a config.
const (
	MaxBytes   = 1 << 20
	MaxWalkers = 100_000
	MaxRounds  = 1 << 40
	MaxSteps   = 1 << 50
)

const defaultRounds = 40

// A Config describes a run. docs/configuration.md explains each key.
type Config struct {
	// Path is the file that errors name.
	Path string `toml:"-"`

	M    int   `toml:"m"`
	Seed int64 `toml:"seed"`
	// Rounds is zero if only Time ends the run.
	Rounds int64         `toml:"rounds,omitzero"`
	Time   time.Duration `toml:"time,omitzero"`
	Target int           `toml:"target,omitzero"`
	Start  string        `toml:"start,omitempty"`

	Require Require `toml:"require"`
	// Family is the [family] table as it was given, and Space its meaning.
	Family     map[string]any `toml:"family"`
	Space      family.Space   `toml:"-"`
	Strategies []Strategy     `toml:"strategy"`
}

// Require says what the host accepts, and when it checks that.
type Require struct {
	OAI    bool `toml:"oai"`
	Degree bool `toml:"degree"`
	FAA    bool `toml:"faa"`
	// LoopE is the largest e that is checked while the search runs.
	LoopE int `toml:"loop_e"`
	// Finish is whether the check is completed at the end.
	Finish bool `toml:"finish"`
}

// Requirements returns what is asked of a function.
func (r Require) Requirements() family.Requirements {
	return family.Requirements{OAI: r.OAI, Degree: r.Degree, FAA: r.FAA}
}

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

// Load reads a config file.
func Load(path string) (*Config, error) {
	data, err := text.ReadFile(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Ready returns the text of a config that comes with the program, named as "m7" or as
// "configs/m7.toml". A file of that name goes first: then, or for another name, it returns nil.
func Ready(name string) []byte {
	if _, err := os.Stat(name); !errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	file, ok := strings.CutPrefix(filepath.ToSlash(name), "configs/")
	if !ok {
		file += ".toml"
	}
	data, _ := configs.Files.ReadFile(file)
	return data
}

// Parse reads a config. Paths in it are relative to the folder of path.
func Parse(path string, data []byte) (*Config, error) {
	var values map[string]any
	if err := checkNesting(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := toml.Unmarshal(tidy(data), &values); err != nil {
		return nil, syntaxError(path, data, err)
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	var problems []error
	c := read(&table{values: values, problems: &problems}, dir)
	c.Path = path
	for i, problem := range problems {
		problems[i] = fmt.Errorf("%s: %w", path, problem)
	}
	return c, errors.Join(problems[:min(len(problems), 10)]...)
}

func read(t *table, dir string) *Config {
	c := &Config{}
	t.need("m", "half the number of variables, such as m = 7")
	c.M = int(t.integer("m", family.MinM, family.MinM, family.MaxM))
	c.Seed = t.integer("seed", 1, 0, 1<<63-1)
	c.Time = t.duration("time")
	if c.Rounds = t.integer("rounds", 0, 1, MaxRounds); c.Rounds == 0 && c.Time == 0 {
		c.Rounds = defaultRounds
	}
	c.Target = int(t.integer("target", 0, 1, 1<<(2*c.M-1)))
	if c.Start = t.text("start", ""); c.Start != "" {
		c.Start = resolve(dir, c.Start)
	}
	c.Require = readRequire(t.table("require"), c.M)
	f := t.table("family")
	c.Space = readFamily(f, c.M)
	c.Family = f.values
	c.Family["name"] = c.Space.Family
	for _, s := range t.tables("strategy") {
		c.Strategies = append(c.Strategies, readStrategy(s, dir))
	}
	t.need("strategy", `at least one [[strategy]] table, such as one with name = "annealing"`)
	if c.Walkers() > MaxWalkers {
		t.fail("strategy", "there are %d walkers in all; use at most %d", c.Walkers(), MaxWalkers)
	}
	t.finish()
	return c
}

func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// FullCheckM is the largest m at which everything is checked while the search runs.
const FullCheckM = 8

func readRequire(t *table, m int) Require {
	defer t.finish()
	loopE := m - 1
	if m > FullCheckM {
		loopE = 5 - m/11
	}
	t.boolean("balanced") // every member of every family is
	return Require{
		OAI: t.boolean("oai"), Degree: t.boolean("degree"), FAA: t.boolean("faa"),
		LoopE: int(t.integer("loop_e", int64(loopE), 1, int64(m-1))), Finish: t.boolean("finish"),
	}
}

func readFamily(t *table, m int) family.Space {
	defer t.finish()
	s := family.Space{M: m, Family: t.choice("name", family.Polar, family.Band, family.Bent)}
	switch s.Family {
	case family.Polar:
		s.Generator, s.Shift = t.settings("generator"), t.settings("shift")
	case family.Band:
		s.Subgroup = t.choice("subgroup", family.SubgroupTrivial, family.SubgroupU)
		s.Generator, s.Gap, s.F0 = t.settings("generator"), t.settings("gap"), t.settings("f0")
		s.Keep, s.Sample = int(t.integer("keep", 0, 1, family.MaxFrames)), int(t.integer("sample", 0, 1, 1<<24))
	case family.Bent:
		if s.Spread = t.choice("spread", family.SpreadField, family.SpreadKnuth, family.SpreadKantor, family.SpreadAndre); t.values["spread"] == nil {
			s.Spread = ""
		}
		s.Half, s.T = t.settings("half"), t.settings("t")
		s.Symmetry, s.Lines = int(t.integer("symmetry", 0, 1, int64(m))), int(t.integer("lines", 0, 0, 1<<m-1))
		s.Keep = int(t.integer("keep", 0, 1, family.MaxFrames))
	}
	return s
}

func readStrategy(t *table, dir string) Strategy {
	defer t.finish()
	t.need("name", `the strategy's name, such as name = "annealing"`)
	s := Strategy{
		Name: t.text("name", ""), Command: t.command("command"), Dir: t.text("dir", ""),
		Walkers: int(t.integer("walkers", 2, 1, MaxWalkers)), Steps: t.integer("steps", 0, 1, MaxSteps),
		Timeout: t.duration("timeout"), Params: t.table("params").scalars(),
	}
	if s.Command != nil {
		s.Dir = resolve(dir, s.Dir)
	} else if s.Dir != "" {
		t.fail("dir", "it is the folder that a command runs in, and there is no command")
	}
	return s
}

// Walkers returns the number of walkers in the run.
func (c *Config) Walkers() (total int) {
	for _, s := range c.Strategies {
		total += s.Walkers
	}
	return total
}

// TOML returns the config as a file.
func (c *Config) TOML() (string, error) {
	var b bytes.Buffer
	encoder := toml.NewEncoder(&b)
	encoder.Indent = ""
	err := encoder.Encode(c)
	return b.String(), err
}

// SameSearch reports whether two configs give the same walkers. They may differ in
// how long they run, in the final check, and in where files and commands are.
func (c *Config) SameSearch(other *Config) bool { return reflect.DeepEqual(c.search(), other.search()) }

func (c *Config) search() Config {
	s := *c
	s.Path, s.Rounds, s.Time, s.Family, s.Require.Finish = "", 0, 0, nil, false
	s.Start = fmt.Sprint(s.Start != "")
	s.Strategies = slices.Clone(s.Strategies)
	for i := range s.Strategies {
		strategy := &s.Strategies[i]
		strategy.Dir, strategy.Timeout, strategy.Command = fmt.Sprint(strategy.Command != nil), 0, nil
	}
	return s
}
