package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
)

// lastQuickN is the largest n at which the constructions are ranked and checked whenever the pages are written.
const lastQuickN = 16

// The constructions that can be balanced. Patterson and Wiedemann's is not.
const (
	carletFeng     = "Carlet-Feng"
	dobbertin      = "Dobbertin"
	polar          = "Construction 2"
	tangCarletTang = "Tang-Carlet-Tang"
	tuDeng         = "Tu-Deng"
)

// A construction is one function that the program can build, with its figures.
type construction struct {
	N    int    `json:"n"`
	Name string `json:"name"`
	// Generator is the D of the primitive element α^D. Only Carlet-Feng has one.
	Generator    int `json:"generator,omitempty"`
	Nonlinearity int `json:"nonlinearity"`
	check
}

func (c construction) build() (*boolfn.Func, error) {
	switch c.Name {
	case carletFeng:
		return construct.CarletFengN(c.N, c.Generator)
	case polar:
		return construct.Polar(c.N/2, 1, 0, nil)
	case tangCarletTang:
		return construct.TangCarletTang(c.N / 2)
	case dobbertin:
		return construct.Dobbertin(c.N / 2)
	case tuDeng:
		return construct.TuDeng(c.N / 2)
	}
	return nil, fmt.Errorf("there is no construction %q", c.Name)
}

func (c construction) computeNonlinearity() (int, error) {
	f, err := c.build()
	if err != nil {
		return 0, err
	}
	return f.Nonlinearity(), nil
}

// candidates lists the constructions of n variables, the most nonlinear first.
func candidates(ctx context.Context, n int) ([]construction, error) {
	generator, _, err := construct.BestCarletFengOfAll(ctx, n)
	if err != nil {
		return nil, err
	}

	list := []construction{{N: n, Name: carletFeng, Generator: generator}}
	if n%2 == 0 {
		for _, name := range []string{polar, tangCarletTang, tuDeng, dobbertin} {
			list = append(list, construction{N: n, Name: name})
		}
	}

	for i := range list {
		list[i].Nonlinearity, err = list[i].computeNonlinearity()
		if err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(list, func(a, b construction) int { return b.Nonlinearity - a.Nonlinearity })
	return list, nil
}

// bestConstruction returns the most nonlinear one that a check up to maxE does not refuse.
func bestConstruction(ctx context.Context, n, maxE int) (construction, error) {
	list, err := candidates(ctx, n)
	if err != nil {
		return construction{}, err
	}

	for _, c := range list {
		f, err := c.build()
		if err != nil {
			return construction{}, err
		}
		outcome, err := examine(ctx, f, maxE)
		if err != nil {
			return construction{}, err
		}
		if outcome != nil {
			c.check = *outcome
			return c, nil
		}
	}
	return construction{}, fmt.Errorf("no construction is good at n = %d", n)
}

// addConstructions fills in the paper's function and the best construction of each row.
func addConstructions(ctx context.Context, rows []row) error {
	stored, err := readStored()
	if err != nil {
		return err
	}

	for i := range rows {
		r := &rows[i]
		if r.n <= lastQuickN {
			r.best, err = bestConstruction(ctx, r.n, lastE(r.n))
		} else {
			r.best, err = recall(stored, r.n)
		}
		if err != nil {
			return err
		}

		err = r.shareCheck()
		if err != nil {
			return err
		}

		if r.n%2 == 0 {
			r.paper, err = construction{N: r.n, Name: polar}.computeNonlinearity()
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// shareCheck gives the best construction the record's check of FAA, if they are the same function and that went further.
func (r *row) shareCheck() error {
	if r.record == nil || r.record.Nonlinearity != r.best.Nonlinearity {
		return nil
	}
	f, err := r.best.build()
	if err != nil {
		return err
	}

	if f.Hex() == r.record.Hex {
		r.best.FAACheckedTo = max(r.best.FAACheckedTo, r.record.FAACheckedTo)
	}
	return nil
}

// addDobbertin sets Dobbertin's function beside each record that need not be good.
func addDobbertin(rows []row) (err error) {
	for i := range rows {
		best := &rows[i].best
		*best = construction{N: rows[i].n, Name: dobbertin}
		best.Nonlinearity, err = best.computeNonlinearity()
		if err != nil {
			return err
		}
	}
	return nil
}

// recall returns the stored construction of n variables, once its nonlinearity has been computed again.
func recall(stored []construction, n int) (construction, error) {
	i := slices.IndexFunc(stored, func(c construction) bool { return c.N == n })
	if i < 0 {
		return construction{}, fmt.Errorf("%s lacks n = %d; run this with -measure %[2]d", storedPath, n)
	}

	c := stored[i]
	computed, err := c.computeNonlinearity()
	if err != nil {
		return construction{}, err
	}
	if computed != c.Nonlinearity {
		const cause = "%s: at n = %d it claims the nonlinearity %d, but the function has %d"
		return construction{}, fmt.Errorf(cause, storedPath, n, c.Nonlinearity, computed)
	}
	return c, nil
}

func readStored() ([]construction, error) {
	data, err := os.ReadFile(filepath.FromSlash(storedPath))
	if err != nil {
		return nil, err
	}

	var stored []construction
	err = json.Unmarshal(data, &stored)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", storedPath, err)
	}
	return stored, nil
}

// measure stores the best construction of n variables. A maxE of zero stands for every e.
func measure(ctx context.Context, n, maxE int) error {
	if n <= lastQuickN || n > goodTable.last {
		return fmt.Errorf("-measure takes an n from %d to %d", lastQuickN+1, goodTable.last)
	}
	if maxE <= 0 || maxE > lastE(n) {
		maxE = lastE(n)
	}
	best, err := bestConstruction(ctx, n, maxE)
	if err != nil {
		return err
	}

	stored, err := readStored()
	if err != nil {
		return err
	}
	stored = slices.DeleteFunc(stored, func(c construction) bool { return c.N == n })
	stored = append(stored, best)
	slices.SortFunc(stored, func(a, b construction) int { return a.N - b.N })

	data, err := json.MarshalIndent(stored, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.FromSlash(storedPath), append(data, '\n'), 0o666)
}
