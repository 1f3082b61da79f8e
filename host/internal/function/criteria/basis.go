package criteria

import (
	"context"
	"errors"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/sys/progress"
)

// Annihilators are the spaces of the g of at most some degree with f·g = 0, and with (f + 1)·g = 0.
// A space is nil if it was left out.
type Annihilators struct {
	Degree       int    `json:"degree"`
	OfF          *Space `json:"of_f"`
	OfComplement *Space `json:"of_complement"`
}

// A Space is a space of functions.
type Space struct {
	Dimension int `json:"dimension"`
	// Basis holds tables in hex. It is nil if they do not fit in memory.
	Basis []string `json:"basis"`
}

// FindAnnihilators returns those of degree at most d, as far as they fit in memory.
// It adds what they show to the report. With an error, it returns what was known by then.
func (r *Report) FindAnnihilators(
	ctx context.Context, f *boolfn.Func, d int, o immunity.Options,
) (found *Annihilators, err error) {
	found = &Annihilators{Degree: d}
	found.OfF, err = r.findSpace(ctx, f, "f", d, o)
	if err != nil {
		return found, err
	}
	found.OfComplement, err = r.findSpace(ctx, f.Complement(), "f + 1", d, o)
	r.learnOfAnnihilators(found)
	return found, err
}

// BasisStages lists the stages of FindAnnihilators.
func BasisStages(f *boolfn.Func, d int, o immunity.Options) []progress.Stage {
	_, seconds := immunity.Forecast(f, d, -1, basisOptions(o))
	return []progress.Stage{
		{Name: basisStep("f", d), Seconds: seconds},
		{Name: basisStep("f + 1", d), Seconds: seconds},
	}
}

func basisStep(side string, d int) string {
	return fmt.Sprintf("all annihilators of %s of degree %d", side, d)
}

// basisOptions returns the options for the system of one side.
func basisOptions(o immunity.Options) immunity.Options {
	o.MaxMemory = (o.MaxMemory + memoryParts - 1) / memoryParts
	return o
}

// memoryParts is the number of equal parts of the memory limit: one for each basis, and one for the system.
const memoryParts = 3

// findSpace returns the annihilators of one side, which has the given name.
func (r *Report) findSpace(
	ctx context.Context, side *boolfn.Func, name string, d int, o immunity.Options,
) (*Space, error) {
	what := fmt.Sprintf("the space of the annihilators of %s of degree at most %d", name, d)
	part := basisOptions(o)
	if o.Progress != nil {
		step := basisStep(name, d)
		part.Progress = func(_ string, done float64) { o.Progress(step, done) }
	}

	basis, err := immunity.Annihilators(ctx, side, d, part)
	if memory, ok := errors.AsType[*immunity.MemoryError](err); ok {
		r.LeftOut = append(r.LeftOut, LeftOut(what, memoryParts*memory.Need))
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	space := &Space{Dimension: basis.Dimension()}
	hexBytes := int64(space.Dimension) << side.N() / 4
	if !r.fits("a basis of "+what, memoryParts*hexBytes, o.MaxMemory) {
		return space, nil
	}

	tables := make([]string, space.Dimension)
	for i := range tables {
		if err := ctx.Err(); err != nil {
			return space, err
		}
		g, err := basis.At(i)
		if err != nil {
			return nil, err
		}
		tables[i] = g.Hex()
	}
	space.Basis = tables
	return space, nil
}

func (r *Report) learnOfAnnihilators(found *Annihilators) {
	d := found.Degree
	ofF := found.OfF
	ofComplement := found.OfComplement

	if ofF != nil && ofF.Dimension > 0 {
		r.learnOfMultiplier(d, -1)
	}
	if ofComplement != nil && ofComplement.Dimension > 0 {
		// Such a g has f·g = g.
		r.learnOfMultiplier(d, d)
	}
	if ofF != nil && ofComplement != nil && ofF.Dimension+ofComplement.Dimension == 0 {
		r.narrowAI(d+1, r.N)
		r.conclude()
	}
}
