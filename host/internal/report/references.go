package report

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/criteria"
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
	paperReference = iota
	bestKnownReference
)

func references(ctx context.Context, m int) ([]Reference, error) {
	generator, _, triedAll, err := construct.BestCarletFeng(ctx, m)
	if err != nil {
		return nil, err
	}
	bestName := "best Carlet-Feng"
	if !triedAll {
		bestName += " of a sample"
	}

	constructions := []struct {
		name  string
		build func() (*boolfn.Func, error)
	}{
		paperReference: {
			name:  "Construction 2",
			build: func() (*boolfn.Func, error) { return construct.Polar(m, 1, 0, nil) },
		},
		bestKnownReference: {
			name:  bestName,
			build: func() (*boolfn.Func, error) { return construct.CarletFeng(m, generator) },
		},
		{name: "Carlet-Feng with α", build: func() (*boolfn.Func, error) { return construct.CarletFeng(m, 1) }},
		{name: "Tang-Carlet-Tang", build: func() (*boolfn.Func, error) { return construct.TangCarletTang(m) }},
		{name: "Tu-Deng", build: func() (*boolfn.Func, error) { return construct.TuDeng(m) }},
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
	if s.M <= config.FullCheckM {
		q.AI = true
		q.CheckE = s.M - 1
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
