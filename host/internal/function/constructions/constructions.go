// Package constructions knows the constructions of package construct by the names that users type.
package constructions

import (
	"fmt"
	"maps"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/internal/suggest"
)

// Settings are the arguments of a construction. Without its options, Generator is 1 and the rest are zero.
type Settings struct {
	// N is the number of variables.
	N                int
	Generator, Shift int
	Lambda           []int
	Variant          bool
}

// A Construction is one NAME of `search construct`.
type Construction struct {
	Name string
	// Options lists the flags that it takes, beside its size.
	Options []string
	// Bivariate is set if its inputs are pairs in GF(2^m), and not elements of GF(2^n).
	Bivariate bool
	// OnlyN is its number of variables if it has only one, and else zero.
	OnlyN int

	evenOnly bool
	build    func(s Settings) (*boolfn.Func, error)
}

var byName = map[string]Construction{
	"polar": {
		Options:  []string{"generator", "shift", "lambda", "variant"},
		evenOnly: true,
		build: func(s Settings) (*boolfn.Func, error) {
			if s.Variant {
				return construct.PolarVariant(s.N/2, s.Generator, s.Shift, s.Lambda)
			}
			return construct.Polar(s.N/2, s.Generator, s.Shift, s.Lambda)
		},
	},
	"polar-unbalanced": {
		Options:  []string{"generator", "shift"},
		evenOnly: true,
		build: func(s Settings) (*boolfn.Func, error) {
			return construct.PolarUnbalanced(s.N/2, s.Generator, s.Shift)
		},
	},
	"carlet-feng": {
		Options: []string{"generator", "best"},
		build:   func(s Settings) (*boolfn.Func, error) { return construct.CarletFengN(s.N, s.Generator) },
	},
	"tang-carlet-tang": {
		Bivariate: true,
		evenOnly:  true,
		build:     func(s Settings) (*boolfn.Func, error) { return construct.TangCarletTang(s.N / 2) },
	},
	"tu-deng": {
		Bivariate: true,
		evenOnly:  true,
		build:     func(s Settings) (*boolfn.Func, error) { return construct.TuDeng(s.N / 2) },
	},
	"dobbertin": {
		Bivariate: true,
		evenOnly:  true,
		build:     func(s Settings) (*boolfn.Func, error) { return construct.Dobbertin(s.N / 2) },
	},
	"patterson-wiedemann": {
		OnlyN: construct.PattersonWiedemannN,
		build: func(Settings) (*boolfn.Func, error) { return construct.PattersonWiedemann(), nil },
	},
	"rebased-pw": {
		OnlyN: construct.PattersonWiedemannN,
		build: func(Settings) (*boolfn.Func, error) { return construct.PattersonWiedemannRebased(), nil },
	},
	"doubled-pw": {
		OnlyN: construct.PattersonWiedemannN + 2,
		build: func(Settings) (*boolfn.Func, error) { return construct.PattersonWiedemann17(), nil },
	},
}

// Find returns the named construction. Its error suggests a name.
func Find(name string) (Construction, error) {
	c, ok := byName[name]
	if !ok {
		return c, suggest.Unknown("construction", name, slices.Sorted(maps.Keys(byName)))
	}
	c.Name = name
	return c, nil
}

// CheckN returns an error that says what to do if the construction has no function of n variables.
func (c Construction) CheckN(n int) error {
	if c.OnlyN != 0 && n != c.OnlyN {
		return fmt.Errorf("%s has %d variables, not %d; use n = %d", c.Name, c.OnlyN, n, c.OnlyN)
	}
	if c.evenOnly && n%2 == 1 {
		const cause = "%s needs an even number of variables, and n is %d; use n = %d or %d, or carlet-feng"
		return fmt.Errorf(cause, c.Name, n, n-1, n+1)
	}
	return nil
}

// Build returns the function. The error for a bad setting begins with the setting's name in lower case.
func (c Construction) Build(s Settings) (*boolfn.Func, error) {
	if err := c.CheckN(s.N); err != nil {
		return nil, fmt.Errorf("n: %w", err)
	}
	return c.build(s)
}
