package report

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
)

// A Reference is a known construction, as this program computes it.
type Reference struct {
	Name         string `json:"name"`
	Nonlinearity int    `json:"nonlinearity"`
	// Good is nil unless it was checked.
	Good *bool `json:"good"`
	// Flaw is the first reason why it is not good.
	Flaw string `json:"flaw,omitempty"`

	f *boolfn.Func
}

// The places in a summary's references of the two that every result is shown beside.
const (
	publishedReference = iota
	bestKnownReference
)

// A construction is a reference before it is built.
type construction struct {
	name  string
	build func() (*boolfn.Func, error)
}

// constructionsAt lists those that have n variables.
func constructionsAt(ctx context.Context, n int) ([]construction, error) {
	generator, _, triedAll, err := construct.BestCarletFengN(ctx, n)
	if err != nil {
		return nil, err
	}
	best := construction{
		name:  "best Carlet-Feng",
		build: func() (*boolfn.Func, error) { return construct.CarletFengN(n, generator) },
	}
	if !triedAll {
		best.name += " of a sample"
	}
	withAlpha := construction{
		name:  "Carlet-Feng with α",
		build: func() (*boolfn.Func, error) { return construct.CarletFengN(n, 1) },
	}

	if n%2 == 1 {
		list := []construction{publishedReference: withAlpha, bestKnownReference: best}
		if n == construct.PattersonWiedemannN {
			build := func() (*boolfn.Func, error) { return construct.PattersonWiedemann(), nil }
			list = append(list, construction{name: "Patterson-Wiedemann", build: build})
		}
		return list, nil
	}

	m := n / 2
	return []construction{
		publishedReference: {
			name:  "Construction 2",
			build: func() (*boolfn.Func, error) { return construct.Polar(m, 1, 0, nil) },
		},
		bestKnownReference: best,
		withAlpha,
		{name: "Tang-Carlet-Tang", build: func() (*boolfn.Func, error) { return construct.TangCarletTang(m) }},
		{name: "Tu-Deng", build: func() (*boolfn.Func, error) { return construct.TuDeng(m) }},
	}, nil
}

func references(ctx context.Context, n int) ([]Reference, error) {
	constructions, err := constructionsAt(ctx, n)
	if err != nil {
		return nil, err
	}

	var list []Reference
	for _, c := range constructions {
		f, err := c.build()
		if err != nil {
			return nil, err
		}
		list = append(list, Reference{Name: c.name, Nonlinearity: f.Nonlinearity(), f: f})
	}
	return list, nil
}

// CheckReferences finds out which references are good functions, as far as that is quick.
func (s *Summary) CheckReferences(ctx context.Context) error {
	good := family.Good()
	q := criteria.Request{Degree: true, CheckE: 1, Require: &good}
	if s.N <= config.FullCheckN {
		q.AI = true
		q.CheckE = config.MaxE(s.N)
	}

	for i := range s.References {
		reference := &s.References[i]
		r, err := criteria.Evaluate(ctx, reference.f, q)
		if err != nil {
			return err
		}
		reference.Good = r.Good
		reference.Flaw = r.Refusal(reference.f, good)
	}
	return nil
}
