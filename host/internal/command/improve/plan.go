package improve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/sys/text"
)

// A Plan is the search that is chosen for a function. It follows from the function and the
// requirements alone, and never from the machine, so that a run can be repeated anywhere.
type Plan struct {
	*Diagnosis
	// Tables holds the function, with the obstructions that were worked out for it.
	Tables family.Tables

	// linear is the a for which a·x is added first.
	linear       int
	obstructions []family.Obstruction
	// deficit is by how much the weight is then below balance.
	deficit int
	// leastT is the fewest changes that can give a good function.
	leastT int
	// isGood is set if the function meets the requirements once the linear part is added.
	isGood bool
	// untried counts the linear functions that might have made it good, and that there was no time to try.
	untried int
	effort
}

// NewPlan works out the function's obstructions, and chooses the search.
// o.Progress must not be nil.
func NewPlan(ctx context.Context, f *boolfn.Func, require family.Requirements, o immunity.Options) (*Plan, error) {
	if n := f.N(); n < family.MinN || n > family.MaxN {
		const cause = "it has %s, and a search takes from %d to %d"
		return nil, fmt.Errorf(cause, text.Count(n, "variable"), family.MinN, family.MaxN)
	}

	degree := max(f.Degree(), 1)
	if err := checkDimension(dimensionByDegree(f.N(), degree)); err != nil {
		return nil, fmt.Errorf("its degree is at most %d, so %w", degree, err)
	}

	space := family.Space{
		Family:    family.Custom,
		N:         f.N(),
		Base:      f,
		Linear:    family.Values{Free: true},
		Require:   &require,
		MaxMemory: o.MaxMemory,
	}
	frames, err := listFrames(ctx, space, o)
	if err != nil {
		return nil, err
	}

	d, err := Diagnose(ctx, f, require, o)
	if err != nil {
		return nil, err
	}

	p := &Plan{Diagnosis: d}
	frames, err = p.chooseLinear(ctx, space, frames, o)
	if err != nil {
		return nil, err
	}
	frames, err = p.breakSymmetry(ctx, space, frames, o)
	if err != nil {
		return nil, err
	}

	index := fewestChanges(frames.Specs())
	first := frames.Specs()[index]
	p.Tables = frames.Tables()
	p.linear = first.Linear
	p.deficit = int(f.Walsh()[p.linear]) / 2
	p.obstructions, err = frames.Obstructions(ctx, index, require, o)
	if err != nil {
		return nil, err
	}
	p.leastT, err = frames.LeastT(ctx, index, require, o)
	if err != nil {
		return nil, err
	}

	err = checkDimension(largestDimension(p.obstructions))
	if err != nil {
		return nil, err
	}

	s := shape{n: f.N(), nonlinearity: *d.Report.Nonlinearity, obstructions: p.obstructions, leastT: first.T}
	for _, spec := range frames.Specs() {
		if spec.Linear == p.linear {
			s.validT = max(s.validT, spec.T)
		}
	}
	p.effort = s.effort()
	return p, nil
}

// listFrames works out the obstructions of a space, and returns its frames.
func listFrames(ctx context.Context, space family.Space, o immunity.Options) (*family.List, error) {
	frames, err := space.List(ctx, func(done float64) { o.Progress("working out the obstructions", done) })
	if bad, ok := errors.AsType[*family.SpecError](err); ok {
		return nil, fmt.Errorf("%s (the keys are those of a config of the custom family)", bad.Cause)
	}
	return frames, err
}

// fewestChanges returns the index of the frame with the least t, and of equals that with the least linear part.
func fewestChanges(specs []family.Spec) int {
	best := slices.MinFunc(specs, func(a, b family.Spec) int {
		if a.T != b.T {
			return a.T - b.T
		}
		return a.Linear - b.Linear
	})
	return slices.Index(specs, best)
}

// Config returns the text of the search's config. A target of zero is none.
// If the search is timed, the config leaves it to that time how many rounds there are.
func (p *Plan) Config(target int, timed bool) []byte {
	var c strings.Builder
	p.writeHead(&c, target, timed)

	// With t = 0 the function itself, with its linear part, is a find of the run, which only a better one can displace.
	changes := p.changes
	if p.isGood {
		changes = append([]int{0}, changes...)
	}
	name := family.TableName(p.Func)
	fmt.Fprintf(&c, "[family]\nname = %q\nlinear = %d\nt = [%s]\n", family.Custom, p.linear, list(changes))
	fmt.Fprintf(&c, "base = { file = %q, sha256 = %q }\n", config.TableFile(name), name)

	fmt.Fprintf(&c, "[[strategy]]\nname = \"tabu\"\nwalkers = %d\nsteps = %d\n", len(p.changes), p.steps)
	fmt.Fprintf(&c, "params = { batch = %d }\n", p.batch)
	return []byte(c.String())
}

// writeHead writes all of a config that comes before its family.
func (p *Plan) writeHead(c *strings.Builder, target int, timed bool) {
	fmt.Fprintf(c, "n = %d\n", p.Func.N())
	if !timed {
		fmt.Fprintf(c, "rounds = %d\n", p.rounds)
	}
	if target > 0 {
		fmt.Fprintf(c, "target = %d\n", target)
	}
	fmt.Fprintf(c, "[require]\nresiliency = %d\n", p.Require.Resiliency())
}

func list(numbers []int) string {
	words := make([]string, len(numbers))
	for i, number := range numbers {
		words[i] = fmt.Sprint(number)
	}
	return strings.Join(words, ", ")
}

// Text says what obstructs the function, and which search follows from that.
func (p *Plan) Text() string {
	var words strings.Builder
	switch {
	case p.linear != 0 && p.isGood:
		const good = "Adding the linear function a·x with a = %d makes it good. Only a higher nonlinearity can take its place.\n"
		fmt.Fprintf(&words, good, p.linear)
	case p.linear != 0:
		fmt.Fprintf(&words, "The linear function a·x with a = %d is added first, to bring it near to balance.\n", p.linear)
	}
	if p.untried > 0 {
		const warning = "None of %d linear functions alone has made it good. One of %d others might, and they were not tried.\n"
		fmt.Fprintf(&words, warning, mostSlowTries, p.untried)
	}
	if p.obstructions != nil {
		fmt.Fprintln(&words, "Its obstructions:")
	}
	for _, o := range p.obstructions {
		fmt.Fprintf(&words, "  - dimension %d: %s\n", o.Dimension, p.describe(o))
	}
	if p.leastT > 0 {
		fmt.Fprintf(&words, "So at least %d of its %d values must change.\n", p.leastT, 1<<p.Func.N())
	}
	fmt.Fprintf(&words, "Tabu search tries t = %s changes.\n", list(p.changes))
	return words.String()
}

func (p *Plan) describe(o family.Obstruction) string {
	if o.Annihilates != "" {
		return fmt.Sprintf("the annihilators of %s of degree at most %d", o.Annihilates, o.Degree)
	}
	return fmt.Sprintf("the g of degree at most %d with f·g of degree at most %d", o.Degree, p.Func.N()-2-o.Degree)
}
