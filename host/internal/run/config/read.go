package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"

	"github.com/BurntSushi/toml"

	"polarsearch/core/family"
	"polarsearch/host/internal/sys/text"
)

const (
	defaultSeed    = 1
	defaultRounds  = 40
	defaultWalkers = 2

	// maxProblems is the most faults of one file that an error lists.
	maxProblems = 10
)

// Load reads a config file.
func Load(path string) (*Config, error) {
	data, err := text.ReadFile(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse reads a config. Paths in it are relative to the folder of path.
func Parse(path string, data []byte) (*Config, error) {
	if err := checkNesting(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var values map[string]any
	if err := toml.Unmarshal(tidy(data), &values); err != nil {
		return nil, syntaxError(path, data, err)
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}

	// Reading goes on after a fault, so that the user learns of several at once.
	var problems []error
	var warnings []string
	c := read(&table{values: values, problems: &problems, warnings: &warnings}, dir)
	c.Path = path
	for _, warning := range warnings {
		c.Warnings = append(c.Warnings, path+": "+warning)
	}

	var placed []error
	for _, problem := range problems[:min(len(problems), maxProblems)] {
		placed = append(placed, fmt.Errorf("%s: %w", path, problem))
	}
	return c, errors.Join(placed...)
}

func read(t *table, dir string) *Config {
	defer t.finish()
	c := &Config{}

	c.N = readSize(t)
	c.M = c.N / 2
	c.Seed = t.integer("seed", defaultSeed, 0, math.MaxInt64)

	c.Time = t.duration("time")
	c.Rounds = t.integer("rounds", 0, 1, MaxRounds)
	c.hasOwnEnd = c.Rounds > 0 || c.Time > 0
	if !c.hasOwnEnd {
		c.Rounds = defaultRounds
	}

	halfTheInputs := 1 << (c.N - 1)
	c.Target = t.number("target", 0, 1, halfTheInputs)
	if start := t.text("start", ""); start != "" {
		c.Start = resolve(dir, start)
	}

	c.Finds = t.number("finds", 0, 1, MaxFinds)

	c.Require = readRequire(t.table("require"), c.N)

	familyTable := t.table("family")
	c.Space, c.Sources = readFamily(familyTable, c.N, dir)
	c.Space.Require = new(c.Require.asked)
	c.Family = familyTable.values
	c.Family["name"] = c.Space.Family

	for _, strategyTable := range t.tables("strategy") {
		c.Strategies = append(c.Strategies, readStrategy(strategyTable, dir))
	}
	t.need("strategy", `at least one [[strategy]] table, such as one with name = "annealing"`)
	if c.Walkers() > MaxWalkers {
		t.fail("strategy", "there are %d walkers in all; use at most %d", c.Walkers(), MaxWalkers)
	}
	return c
}

// readSize returns the number of variables, which a config gives as n, as m, or as both.
func readSize(t *table) int {
	if t.values["n"] == nil {
		t.need("m", "half the number of variables, such as m = 7, or the number itself, such as n = 15")
	}
	m := t.number("m", 0, family.MinM, family.MaxM)
	n := t.number("n", 0, family.MinN, family.MaxN)

	if n == 0 {
		return max(2*m, family.MinN)
	}
	if m != 0 && n != 2*m {
		t.fail("n", "it is %d, but m = %d stands for %d variables; give only one of the two", n, m, 2*m)
	}
	return n
}

func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

func readRequire(t *table, n int) Require {
	defer t.finish()

	if !t.boolean("balanced", true) {
		t.warn("balanced", "false has no effect, as only balanced functions are accepted")
	}

	r := Require{asked: family.Good()}
	for _, key := range family.RequirementKeys() {
		level := readLevel(t, key, r.asked.Level(key.Name))
		t.note(r.asked.SetLevel(key.Name, level))
	}

	r.LoopE = t.number("loop_e", defaultLoopE(n), 1, MaxE(n))
	r.Finish = t.boolean("finish", true)
	return r
}

func readLevel(t *table, key family.Key, usual int) int {
	if key.Kind == family.IntegerKey {
		allowed := cmp.Or(key.Allowed, fmt.Sprintf("an integer from %d to %d", key.Least, key.Most))
		inRange := func(level int64) bool { return int64(key.Least) <= level && level <= int64(key.Most) }
		return int(typed(t, key.Name, int64(usual), allowed, inRange))
	}
	if t.boolean(key.Name, usual > 0) {
		return 1
	}
	return 0
}

// defaultLoopE returns as large an e as a search can wait for at each improvement.
func defaultLoopE(n int) int {
	switch {
	case n <= FullCheckN:
		return MaxE(n)
	case n <= 20:
		return 5
	}
	return 4
}

func readFamily(t *table, n int, dir string) (family.Space, map[string]Source) {
	s := family.Space{M: n / 2, N: n, Family: t.choice("name", family.NamesAt(n)[0], family.Names())}
	if err := s.Check(); err != nil {
		// The family's keys are not known at this size, so none of them is called unknown.
		t.note(err)
		return s, nil
	}

	defer t.finish()
	sources := map[string]Source{}
	for _, key := range s.Keys() {
		if t.isFixed(key.Name) && t.isFixed(key.IdleWith) {
			t.warn(key.Name, "it has no effect while "+key.IdleWith+" is given")
		}

		if key.Kind == family.FunctionKey || key.Kind == family.TextKey {
			if source, given := readSource(t, key, dir); given {
				sources[key.Name] = source
			}
		} else if value := readSetting(t, key); value != nil {
			t.note(s.Set(key.Name, value))
		}
	}
	return s, sources
}

// readSetting returns a value of the key's kind. Zero, or nil, leaves the default to the family.
func readSetting(t *table, key family.Key) any {
	switch key.Kind {
	case family.ValuesKey:
		return t.settings(key.Name)
	case family.WordKey:
		return t.choice(key.Name, key.DefaultWord, key.Words)
	case family.FlagKey:
		return t.flag(key.Name)
	case family.StructureKey:
		return t.structure(key.Name)
	}
	return t.number(key.Name, 0, key.Least, key.Most)
}

func readStrategy(t *table, dir string) Strategy {
	defer t.finish()

	t.need("name", `the strategy's name, such as name = "annealing"`)
	s := Strategy{
		Name:    t.text("name", ""),
		Command: t.command("command"),
		Dir:     t.text("dir", ""),
		Walkers: t.number("walkers", defaultWalkers, 1, MaxWalkers),
		Steps:   t.integer("steps", 0, 1, MaxSteps),
		Timeout: t.duration("timeout"),
		Params:  t.table("params").scalars(),
	}

	if s.Command != nil {
		s.Dir = resolve(dir, s.Dir)
	} else if s.Dir != "" {
		t.fail("dir", "it is the folder that a command runs in, and there is no command")
	}
	return s
}
