package improve

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
)

// Bases are several functions to improve in one run. That is a search of the family blocks,
// with the frames that each function's own Plan would have.
type Bases struct {
	bases []*base
	// seen holds the names of their tables.
	seen map[string]bool
	// outclassed counts those that Plan has left out for their low promise.
	outclassed int
}

type base struct {
	label        string
	f            *boolfn.Func
	nonlinearity int
	// promise is the most that it can be expected to keep.
	promise int
	plan    *Plan
}

// mostFrames is the most that one base gives.
const mostFrames = 8

// Add takes a function, unless it has that already. It is an error if the function does not go with the others.
func (b *Bases) Add(label string, f *boolfn.Func) error {
	if len(b.bases) > 0 && f.N() != b.N() {
		const cause = "it has %s, and the first function has %d; give functions of one size"
		return fmt.Errorf(cause, text.Count(f.N(), "variable"), b.N())
	}
	name := family.TableName(f)
	if b.seen[name] {
		return nil
	}

	// A line of frames has the table in hex, and a few hundred bytes more.
	bytesOfLine := int64(1)<<f.N()/4 + 400
	most := min(family.MaxListedFrames-1, config.MaxTextBytes/bytesOfLine-1) / mostFrames
	if int64(len(b.bases)) >= most {
		return fmt.Errorf("there are over %d functions, which is the limit at n = %d; split the file", most, f.N())
	}

	if b.seen == nil {
		b.seen = map[string]bool{}
	}
	b.seen[name] = true
	b.bases = append(b.bases, &base{label: label, f: f, nonlinearity: f.Nonlinearity(), promise: math.MaxInt})
	return nil
}

// Count returns the number of functions.
func (b *Bases) Count() int { return len(b.bases) }

// N returns their number of variables. There must be one.
func (b *Bases) N() int { return b.bases[0].f.N() }

// keptTables is the number of bases whose obstructions are handed on to the search, which works out the others again.
const keptTables = 4

// Plan works out each function's obstructions, and puts first those that need the fewest changes. It leaves out
// a function that has no plan, and tells warn why. It is an error if none is left. o.Progress must not be nil.
//
// Where obstructions are slow to work out, it takes the most promising functions first,
// and stops at those that cannot be expected to keep as much nonlinearity as an earlier one.
func (b *Bases) Plan(ctx context.Context, r family.Requirements, o immunity.Options, warn func(error)) error {
	if err := b.sortByPromise(ctx, o); err != nil {
		return err
	}

	var planned []*base
	var firstFault error
	for i := 0; i < len(b.bases); i++ {
		next := b.bases[i]
		options := o
		options.Progress = func(_ string, done float64) {
			o.Progress("working out the obstructions", (float64(i)+done)/float64(len(b.bases)))
		}

		var err error
		next.plan, err = NewPlan(ctx, next.f, r, options)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			fault := fmt.Errorf("%s: %w", next.label, err)
			firstFault = cmp.Or(firstFault, fault)
			warn(fault)
			continue
		}

		b.leaveOutBelow(i+1, next.nonlinearity-likelyLoss(next.plan.leastT))
		place, _ := slices.BinarySearchFunc(planned, next, func(a, b *base) int { return cmp.Or(compareBases(a, b), -1) })
		planned = slices.Insert(planned, place, next)
		if len(planned) > keptTables {
			planned[max(place, keptTables)].plan.Tables = family.Tables{}
		}
	}

	if planned == nil {
		return errors.Join(errors.New("none of the functions can be improved"), firstFault)
	}
	b.bases = planned
	return nil
}

// sortByPromise notes what each function may be expected to keep at best, by the obstructions that are quick to find.
// It leaves the small ones as they are, since all their obstructions are.
func (b *Bases) sortByPromise(ctx context.Context, o immunity.Options) error {
	n := b.N()
	if n <= config.FullCheckN {
		return nil
	}

	o.Progress = nil
	for _, next := range b.bases {
		changes := 0
		for e := 1; e <= quickE; e++ {
			basis, err := immunity.MultiplierBasis(ctx, next.f, e, n-2-e, o)
			if err != nil {
				return err
			}
			changes = max(changes, basis.Dimension())
		}
		next.promise = next.nonlinearity - likelyLoss(changes)
	}
	slices.SortStableFunc(b.bases, func(a, b *base) int { return b.promise - a.promise })
	return nil
}

// leaveOutBelow drops the functions from some place on whose promise is below a nonlinearity.
func (b *Bases) leaveOutBelow(place, nonlinearity int) {
	for len(b.bases) > place && b.bases[len(b.bases)-1].promise < nonlinearity {
		b.bases = b.bases[:len(b.bases)-1]
		b.outclassed++
	}
}

// likelyLoss returns the nonlinearity that t changes cost a base with a low peak, which is about 2·√t.
func likelyLoss(t int) int { return int(math.Ceil(2 * math.Sqrt(float64(t)))) }

// compareBases puts first the one that needs fewer changes, and of equals the more nonlinear.
func compareBases(a, b *base) int {
	return cmp.Or(a.plan.leastT-b.plan.leastT, b.nonlinearity-a.nonlinearity)
}

// Tables returns those of the first few bases, with their obstructions.
func (b *Bases) Tables() family.Tables {
	var tables family.Tables
	for _, next := range b.bases[:min(len(b.bases), keptTables)] {
		tables = tables.Join(next.plan.Tables)
	}
	return tables
}

// Frames returns the text of the file of frames.
func (b *Bases) Frames() string {
	// A walker tries frames in their order, so each base's least t comes before any larger one.
	var lines strings.Builder
	for rung := range mostFrames {
		for _, next := range b.bases {
			if rung < len(next.plan.changes) {
				lines.WriteString(next.frame(next.plan.changes[rung]))
			}
		}
	}

	// The best function that is good already is a find of the run, which only a better one can displace.
	isGood := func(next *base) bool { return next.plan.isGood }
	if i := slices.IndexFunc(b.bases, isGood); i >= 0 {
		lines.WriteString(b.bases[i].frame(0))
	}
	return lines.String()
}

// frame returns the line of the base's frame with t changes.
func (b *base) frame(t int) string {
	type group struct {
		Points string `json:"points"`
		Flips  int    `json:"flips"`
	}

	// The changes set as many more inputs than they clear as balance takes.
	deficit := b.plan.deficit
	groups := []group{{Points: "zeros", Flips: (t + deficit) / 2}, {Points: "ones", Flips: (t - deficit) / 2}}

	// Strings, integers and lists of those always have a JSON form.
	line, _ := json.Marshal(map[string]any{
		"label":  fmt.Sprintf("%s, t = %d", b.label, t),
		"base":   b.f.Hex(),
		"linear": b.plan.linear,
		"groups": slices.DeleteFunc(groups, func(g group) bool { return g.Flips == 0 }),
	})
	return string(line) + "\n"
}

// Config is that of a Plan, for the search of some frames that Frames has given.
func (b *Bases) Config(frames string, target int, timed bool) []byte {
	// The search is as long as that of the first base alone. Its walkers
	// start afresh often, since only then do they go to another frame.
	const freshStarts, leastPatience = 12, 200
	first := b.bases[0].plan
	patience := max(first.rounds*first.steps/freshStarts, leastPatience)

	var c strings.Builder
	first.writeHead(&c, target, timed)
	name := config.TextName(frames)
	fmt.Fprintf(&c, "[family]\nname = %q\nframes = { file = %q, sha256 = %q }\n", family.Blocks, config.TextFile(name), name)
	fmt.Fprintf(&c, "[[strategy]]\nname = \"tabu\"\nwalkers = %d\nsteps = %d\n", len(first.changes), first.steps)
	fmt.Fprintf(&c, "params = { batch = %d, patience = %d }\n", first.batch, patience)
	return []byte(c.String())
}

// Text lists the bases that come first.
func (b *Bases) Text() string {
	const mostShown = 10
	t := &table.Table{
		Title: fmt.Sprintf("Of %s, these need the fewest changes", text.Count(len(b.bases), "function")),
		Head:  []string{"function", "nonlinearity", "changes at least"},
	}
	for _, next := range b.bases[:min(len(b.bases), mostShown)] {
		t.Add(next.label, next.nonlinearity, next.plan.leastT)
	}
	if b.outclassed == 0 {
		return t.Text()
	}
	const note = "%s%d more are left out, as one of these is likely to stay above them.\n"
	return fmt.Sprintf(note, t.Text(), b.outclassed)
}
