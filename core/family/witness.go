package family

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/cube"
	"polarsearch/core/internal/guard"
)

// A walker keeps at most so many witnesses, of at most so many bytes in all.
const (
	maxWitnesses    = 256
	maxWitnessBytes = 256 << 10
)

// A Witness is a function g that shows a member of a frame of custom to fail. It rules out each member
// that agrees with that one wherever g is 1, and together with other witnesses it rules out more.
type Witness struct {
	// Frame is the member's frame, by its place in the list.
	Frame int `json:"frame"`
	// Annihilates and Degree say how g shows the member to fail, as in an [Obstruction].
	Annihilates string `json:"annihilates,omitempty"`
	Degree      int    `json:"degree"`
	// ANF has a bit for each monomial up to that degree, in rising order, packed as by [PackPoints].
	ANF []byte `json:"anf"`
	// Changed lists the inputs that the member changes. Learn keeps only those at which g is 1.
	Changed []uint32 `json:"changed"`
}

func (w Witness) bytes() int { return len(w.ANF) + 4*len(w.Changed) }

func (w Witness) kind() guard.Kind {
	return guard.Kind{Demand: guard.Demand(slices.Index(annihilated[:], w.Annihilates)), Degree: w.Degree}
}

// lowMonomials yields the monomials in n variables up to a degree, in rising order, each after its place.
func lowMonomials(n, degree int) iter.Seq2[int, uint32] {
	return func(yield func(int, uint32) bool) {
		place := 0
		for word := range max(1<<n/64, 1) {
			for marks := cube.Ball(word, degree) & cube.Valid(n); marks != 0; marks &= marks - 1 {
				if !yield(place, cube.Lowest(word, marks)) {
					return
				}
				place++
			}
		}
	}
}

// monomials returns those of g, as a function of n variables.
func (w Witness) monomials(n int) []uint32 {
	var monomials []uint32
	for place, monomial := range lowMonomials(n, w.Degree) {
		if place/8 < len(w.ANF) && w.ANF[place/8]>>(place%8)&1 == 1 {
			monomials = append(monomials, monomial)
		}
	}
	return monomials
}

// Witness looks for a g that shows a member to fail the requirements, and tests FAA only up to maxE.
// It returns nil if there is none that is worth learning, and for a family that learns nothing.
func (l *List) Witness(
	ctx context.Context, c Candidate, r Requirements, maxE int, o immunity.Options,
) (*Witness, error) {
	f, err := l.Member(c)
	if err != nil || f.room.Base == nil {
		return nil, err
	}
	n := f.named.N
	member := f.Func(c.Points)
	changed := f.room.Changed(c.Points)

	for _, kind := range r.levels().Kinds(n) {
		// At odd n most functions have an annihilator of the last degree by chance, and the next move loses it.
		byChance := 2*kind.Degree+1 == n
		tooLarge := cube.BallSize(n, kind.Degree)/8+4*len(changed) > maxWitnessBytes/4
		wanted := kind.Degree <= maxE || r.OAI && kind.Demand != guard.LowProduct
		if !wanted || byChance || tooLarge {
			continue
		}

		g, err := kind.FindOne(ctx, member, o)
		if _, unfit := errors.AsType[*immunity.MemoryError](err); unfit {
			continue
		}
		if err != nil {
			return nil, err
		}
		if g != nil {
			return newWitness(c.Frame, kind, g, changed), nil
		}
	}
	return nil, nil
}

func newWitness(frame int, kind guard.Kind, g *boolfn.Func, changed []uint32) *Witness {
	anf := g.ANF()
	var places []int
	for place, monomial := range lowMonomials(g.N(), kind.Degree) {
		if anf.At(monomial) == 1 {
			places = append(places, place)
		}
	}
	return &Witness{
		Frame:       frame,
		Annihilates: annihilated[kind.Demand],
		Degree:      kind.Degree,
		ANF:         PackPoints(places),
		Changed:     changed,
	}
}

// checkWitness returns an error unless a witness is well formed. Whether it is true is its sender's word.
func (l *List) checkWitness(w Witness) error {
	if w.Frame < 0 || w.Frame >= len(l.specs) || l.specs[w.Frame].Base == "" {
		return fmt.Errorf("a witness is for frame %d, which is no frame of custom", w.Frame)
	}

	n := l.specs[w.Frame].Variables()
	if w.kind().Demand < 0 || w.Degree < 1 || 2*w.Degree >= n {
		return fmt.Errorf("a witness has the degree %d and annihilates %.10q, which is of no kind", w.Degree, w.Annihilates)
	}
	if slices.ContainsFunc(w.Changed, func(x uint32) bool { return x>>n != 0 }) {
		return fmt.Errorf("a witness has an input of more than %d bits", n)
	}
	return nil
}

// Knowing returns frame i as a walker sees it that has learned some witnesses. Its evaluators, StartFor
// and Admits keep away from the members that those rule out. The witnesses must come from Learn.
func (l *List) Knowing(i int, learned []Witness) (*Frame, error) {
	f, err := l.Frame(i)
	if err != nil || len(learned) == 0 || f.room.Base == nil {
		return f, err
	}

	byKind := map[guard.Kind][]guard.Witness{}
	for _, w := range learned {
		if err := l.checkWitness(w); err != nil {
			return nil, err
		}

		source := l.specs[w.Frame]
		sameBase := source.Base == f.spec.Base && (source.Linear == f.spec.Linear || w.kind().IgnoresLinear())
		if sameBase {
			byKind[w.kind()] = append(byKind[w.kind()], guard.Witness{Monomials: w.monomials(f.named.N), Offset: w.Changed})
		}
	}

	knowing := *f
	knowing.room = f.room.Knowing(byKind)
	return &knowing, nil
}

// Learn returns what a walker knows once it has taken in one more witness. It passes over one whose member
// was ruled out already. It keeps the latest 256 witnesses, or as many of those as fit in 256 KiB.
func (l *List) Learn(learned []Witness, w Witness) ([]Witness, error) {
	if err := l.checkWitness(w); err != nil {
		return nil, err
	}
	ofOtherKind := func(other Witness) bool { return other.kind() != w.kind() }
	f, err := l.Knowing(w.Frame, slices.DeleteFunc(slices.Clone(learned), ofOtherKind))
	if err != nil {
		return nil, err
	}

	// This also keeps the witnesses independent, without which a guard would rule out every member.
	spaces := f.room.Spaces([]guard.Kind{w.kind()})
	if len(spaces) == 0 || spaces[0].Shortfall(w.Changed) > 0 {
		return learned, nil
	}

	anf := boolfn.New(f.named.N)
	for _, monomial := range w.monomials(f.named.N) {
		anf.Flip(monomial)
	}
	g := anf.ANF()
	w.Changed = slices.DeleteFunc(slices.Clone(w.Changed), func(x uint32) bool { return g.At(x) == 0 })
	return latest(append(slices.Clone(learned), w)), nil
}

// latest returns as many of the last witnesses as a walker may keep.
func latest(witnesses []Witness) []Witness {
	bytes := 0
	for i, w := range slices.Backward(witnesses) {
		bytes += w.bytes()
		if bytes > maxWitnessBytes || len(witnesses)-i > maxWitnesses {
			return witnesses[i+1:]
		}
	}
	return witnesses
}
