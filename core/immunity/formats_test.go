package immunity

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/krylov"
)

var writeStates = flag.Bool("write", false, "write the stored states again, after a change of their version")

// An iterated is a small system, and the solver that iteration picks for it.
type iterated struct {
	solver format
	f      *boolfn.Func
}

func iteratedSystems() []iterated {
	const n = 10
	rng := rand.New(rand.NewPCG(21, 22))
	return []iterated{
		{solver: iterationFormat, f: randomOfDegree(rng, n, n)},
		{solver: symmetricFormat, f: keptBy(rng, usualMaps(n, 2)[1], boolfn.New(n))},
	}
}

// iteratedPair has more unknowns than equations, so it has a witness.
var iteratedPair = pair{e: 5, d: 5}

func (s iterated) item() string { return "s." + s.solver.name }
func (s iterated) path() string { return filepath.Join("testdata", s.solver.name+".state") }

// run iterates with the shelf, and stops after so many steps unless that is negative.
func (s iterated) run(t *testing.T, kept *shelf, stop int) (g *boolfn.Func, steps int, err error) {
	search := searchFor(s.f, iteratedPair)
	search.saver = saver{checkpoint: kept, system: "s"}
	ctx, progress := stopAfter(t, stop, &steps)
	search.Progress = progress
	g, err = search.iterate(ctx, s.f, iteratedPair)
	return g, steps, err
}

// If this fails, users' checkpoints would be misread. Give the solver's format a new version, and run it with -write.
func TestStoredIterationsGoOnAsTheyBegan(t *testing.T) {
	const stepsStored = 4
	for _, s := range iteratedSystems() {
		kept := newShelf()
		if *writeStates {
			_, _, _ = s.run(t, kept, stepsStored)
			if err := os.WriteFile(s.path(), kept.items[s.item()], 0o666); err != nil {
				t.Fatal(err)
			}
		}
		want, wantSteps, err := s.run(t, newShelf(), -1)
		if err != nil || want == nil {
			t.Fatalf("%s: there is no witness, error %v", s.solver.name, err)
		}

		kept.items[s.item()], err = os.ReadFile(s.path())
		if err != nil {
			t.Fatal(err)
		}
		got, steps, err := s.run(t, kept, -1)
		if err != nil || !got.Equal(want) || steps != wantSteps-stepsStored || kept.refused != nil {
			t.Errorf("%s: %d steps of %d, same witness: %t, error %v, refused %v",
				s.solver.name, steps, wantSteps, got.Equal(want), err, kept.refused)
		}
	}
}

// FuzzIteration takes up any state. It may give a wrong answer, which only a checksum can prevent, but must end.
func FuzzIteration(f *testing.F) {
	s := iteratedSystems()[0]
	stored, err := os.ReadFile(s.path())
	if err != nil {
		f.Fatal(err)
	}
	f.Add(stored)

	// The last tile has places past the last unknown, and this fills it with noise.
	padded := bytes.Clone(stored)
	const tileBytes = 320 * 64
	_, _ = rand.NewChaCha8([32]byte{}).Read(padded[len(padded)-tileBytes:])
	f.Add(padded)

	f.Fuzz(func(t *testing.T, state []byte) {
		kept := newShelf()
		kept.items[s.item()] = state
		g, _, err := s.run(t, kept, -1)
		wasTurnedDown := kept.refused != nil
		if wasTurnedDown && g == nil && !errors.Is(err, krylov.ErrUndecided) {
			t.Errorf("a state that was turned down spoiled the work, error %v", err)
		}
	})
}
