package family

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/search/guard"
)

// A walker keeps at most so many functions of witnesses, in at most so many bytes.
// One witness may take a part of each, so that it cannot push out all the others.
const (
	maxLearned       = 1024
	maxLearnedBytes  = 256 << 10
	witnessesThatFit = 8
)

// A Witness is some functions g that show a member of a frame with a [GivenBase] to fail. Each rules out the members
// that agree with that one wherever g is 1, and together with other witnesses it rules out more.
type Witness struct {
	// Frame is the member's frame, by its place in the list.
	Frame int `json:"frame"`
	// Annihilates and Degree say how each g shows the member to fail, as in an [Obstruction].
	Annihilates string `json:"annihilates,omitempty"`
	Degree      int    `json:"degree"`
	// Functions are independent. Each is an algebraic normal form, with a bit for
	// each monomial up to that degree, in rising order, packed as by [PackPoints].
	Functions [][]byte `json:"functions"`
	// Changed lists the inputs that the member changes.
	Changed []uint32 `json:"changed"`
}

func (w Witness) bytes() int {
	bytes := 4 * len(w.Changed)
	for _, packed := range w.Functions {
		bytes += len(packed)
	}
	return bytes
}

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

func packFunction(g *boolfn.Func, degree int) []byte {
	anf := g.ANF()
	var places []int
	for place, monomial := range lowMonomials(g.N(), degree) {
		if anf.At(monomial) == 1 {
			places = append(places, place)
		}
	}
	return PackPoints(places)
}

// unpack returns each g, as a function of n variables, in the form that a guard takes.
func (w Witness) unpack(n int) []guard.Witness {
	unpacked := make([]guard.Witness, len(w.Functions))
	for i, packed := range w.Functions {
		anf := boolfn.New(n)
		for place, monomial := range lowMonomials(n, w.Degree) {
			if place/8 < len(packed) && packed[place/8]>>(place%8)&1 == 1 {
				anf.Flip(monomial)
			}
		}

		g := anf.ANF()
		unpacked[i] = guard.Witness{
			Monomials: slices.Collect(anf.Support()),
			Offset:    slices.DeleteFunc(slices.Clone(w.Changed), func(x uint32) bool { return g.At(x) == 0 }),
		}
	}
	return unpacked
}

// Witness looks for what shows a member to fail the requirements, and tests FAA only up to maxE.
// It returns nil if there is none that is worth learning, and for a family that learns nothing.
func (l *List) Witness(
	ctx context.Context, c Candidate, r Requirements, maxE int, o immunity.Options,
) (*Witness, error) {
	f, err := l.Member(c)
	if err != nil || f.inner.Base == nil {
		return nil, err
	}
	n := f.named.N
	member := f.Func(c.Points)
	changed := f.inner.Changed(c.Points)

	for _, kind := range f.inner.Last.Keeps(r.levels().Kinds(n)) {
		wanted := kind.Degree <= maxE || r.OAI && kind.Demand != guard.LowProduct
		// At odd n most functions have an annihilator of the last degree by chance, and the next move loses it.
		byChance := 2*kind.Degree+1 == n
		count := functionsThatFit(n, kind, len(changed))
		if !wanted || byChance || count < 1 {
			continue
		}

		functions, err := packedObstructions(ctx, member, kind, count, o)
		if err != nil {
			return nil, err
		}
		if functions != nil {
			return &Witness{
				Frame:       c.Frame,
				Annihilates: annihilated[kind.Demand],
				Degree:      kind.Degree,
				Functions:   functions,
				Changed:     changed,
			}, nil
		}
	}
	return nil, nil
}

// functionsThatFit returns how many one witness may have, for a member with so many changes.
func functionsThatFit(n int, kind guard.Kind, changes int) int {
	bytesLeft := maxLearnedBytes/witnessesThatFit - 4*changes
	bytesOfEach := cube.BallSize(n, kind.Degree)/8 + 1
	return min(bytesLeft/bytesOfEach, maxLearned/witnessesThatFit)
}

// packedObstructions returns up to count independent ones of a member, or none if they do not fit in memory.
func packedObstructions(
	ctx context.Context, member *boolfn.Func, kind guard.Kind, count int, o immunity.Options,
) ([][]byte, error) {
	basis, err := kind.Basis(ctx, member, o)
	if errors.As(err, new(*immunity.MemoryError)) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}

	var functions [][]byte
	for i := range min(count, basis.Dimension()) {
		g, err := basis.At(i)
		if err != nil {
			return nil, err
		}
		functions = append(functions, packFunction(g, kind.Degree))
	}
	return functions, nil
}

// checkWitness returns an error unless a witness is well formed. Whether it is true is its sender's word.
func (l *List) checkWitness(w Witness) error {
	if _, isGiven := l.givenBase(w.Frame); !isGiven {
		return fmt.Errorf("a witness is for frame %d, which is no frame on a given base", w.Frame)
	}

	n := l.specs[w.Frame].Variables()
	if w.kind().Demand < 0 || w.Degree < 1 || 2*w.Degree >= n {
		const cause = "a witness has the degree %d and annihilates %.10q, which is of no kind"
		return fmt.Errorf(cause, w.Degree, w.Annihilates)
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
	if err != nil || len(learned) == 0 || f.inner.Base == nil {
		return f, err
	}

	own, _ := l.givenBase(i)
	byKind := map[guard.Kind][]guard.Witness{}
	for _, w := range learned {
		if err := l.checkWitness(w); err != nil {
			return nil, err
		}

		source, _ := l.givenBase(w.Frame)
		sameBase := source.table == own.table && (source.linear == own.linear || w.kind().IgnoresLinear())
		if sameBase {
			byKind[w.kind()] = append(byKind[w.kind()], w.unpack(f.named.N)...)
		}
	}

	knowing := *f
	knowing.inner = f.inner.Knowing(byKind)
	return &knowing, nil
}

// Learn returns what a walker knows once it has taken in one more witness. It passes over one whose member
// was ruled out already. It keeps the latest witnesses, up to 1024 functions and 256 KiB.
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
	spaces := f.inner.Spaces([]guard.Kind{w.kind()})
	if len(spaces) == 0 || spaces[0].Shortfall(w.Changed) > 0 {
		return learned, nil
	}
	return latest(append(slices.Clone(learned), w)), nil
}

// latest returns as many of the last witnesses as a walker may keep.
func latest(witnesses []Witness) []Witness {
	var functions, bytes int
	for i, w := range slices.Backward(witnesses) {
		functions += len(w.Functions)
		bytes += w.bytes()
		if functions > maxLearned || bytes > maxLearnedBytes {
			return witnesses[i+1:]
		}
	}
	return witnesses
}
