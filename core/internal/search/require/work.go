package require

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

// Work is a stage of the check of a function. Each costs far more than the one before.
type Work int

const (
	// Counts is what one pass over the truth table can count.
	Counts Work = iota
	// Table is anything that takes a few passes over the truth table.
	Table
	// Immunity is the algebraic immunity.
	Immunity
	// Profile is the verdict on fast algebraic attacks.
	Profile
)

// stages holds what each Work adds to the facts. It may read those of the stages before it.
var stages = [...]func(ctx context.Context, f *Facts) error{
	Counts:   findBalance,
	Table:    findDegree,
	Immunity: findImmunity,
	Profile:  findProfile,
}

// Meets checks a function in full, on one core and with no bound on memory. It stops once the verdict is settled.
func (l Levels) Meets(ctx context.Context, f *boolfn.Func) (bool, error) {
	facts := Facts{N: f.N(), Func: f}
	for _, find := range stages {
		if err := find(ctx, &facts); err != nil {
			return false, err
		}
		if refusal, settled := l.Judge(facts); settled {
			return refusal == "", nil
		}
	}
	return false, nil
}

var oneCore = immunity.Options{Workers: 1}

func findBalance(_ context.Context, f *Facts) error {
	f.Balanced = f.Func.Balanced()
	return nil
}

func findDegree(_ context.Context, f *Facts) error {
	f.Degree = new(f.Func.Degree())
	return nil
}

func findImmunity(ctx context.Context, f *Facts) error {
	ai, _, err := immunity.Algebraic(ctx, f.Func, oneCore)
	if err != nil {
		return err
	}
	f.AI = &ai
	return nil
}

func findProfile(ctx context.Context, f *Facts) error {
	profile := immunity.NewProfile(f.Func, *f.AI)
	if err := profile.Check(ctx, profile.MaxE(), oneCore); err != nil {
		return err
	}
	good, _ := profile.Good()
	f.FAAGood = &good
	return nil
}
