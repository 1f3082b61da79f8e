package immunity

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"

	"polarsearch/core/boolfn"
)

// A shelf is a Checkpoint in memory. It keeps an answer under the system's name, and a state under "system.solver".
type shelf struct {
	mu    sync.Mutex
	items map[string][]byte
	// alwaysDue asks for a save after each batch.
	alwaysDue bool
	// refused holds the errors of the readers.
	refused []error
}

func newShelf() *shelf { return &shelf{items: map[string][]byte{}} }

func (s *shelf) Recall(system string, read func(io.Reader) error) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	data, ok := s.items[system]
	if !ok {
		return false
	}
	if err := read(bytes.NewReader(data)); err != nil {
		s.refused = append(s.refused, err)
		delete(s.items, system)
		return false
	}
	return true
}

func (s *shelf) put(name string, write func(io.Writer) error) {
	var data bytes.Buffer
	if err := write(&data); err != nil {
		panic(err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.items[name] = data.Bytes()
}

func (s *shelf) Finish(system string, write func(io.Writer) error) {
	s.put(system, write)
	s.mu.Lock()
	defer s.mu.Unlock()
	for name := range s.items {
		if strings.HasPrefix(name, system+".") {
			delete(s.items, name)
		}
	}
}

func (s *shelf) Load(system, solver string, read func(io.Reader) error) bool {
	return s.Recall(system+"."+solver, read)
}

func (s *shelf) Save(system, solver string, write func(io.Writer) error) {
	s.put(system+"."+solver, write)
}

func (s *shelf) Due(string) bool { return s.alwaysDue }

// stopAfter returns a context that ends with the given call of the Progress that it returns too.
// Each call adds one to the total.
func stopAfter(t *testing.T, calls int, total *int) (context.Context, func(string, float64)) {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return ctx, func(string, float64) {
		*total++
		calls--
		if calls == 0 {
			cancel()
		}
	}
}

func TestEliminationStoppedAfterEachBatchDoesTheSameWork(t *testing.T) {
	const n = 13
	rng := rand.New(rand.NewPCG(8, 9))
	stops := map[phase]int{}
	for name, f := range structured(rng, n) {
		for _, wanted := range []pair{{e: 5, d: zeroDegree}, {e: 4, d: 7}} {
			// A patience below zero turns to counterexamples after the first batch.
			for _, patience := range []float64{math.Inf(1), -1} {
				run := func(s saver, calls int, batches *int) (*boolfn.Func, error) {
					search := witnessSearch{system: newSystem(f, wanted), n: n, saver: s}
					ctx, progress := stopAfter(t, calls, batches)
					search.Progress = progress
					return search.runWith(ctx, patience)
				}
				var wantBatches, batches int
				want, err := run(saver{}, -1, &wantBatches)
				if err != nil {
					t.Fatal(err)
				}

				kept := newShelf()
				got, err := run(saver{checkpoint: kept, system: "s"}, 1, &batches)
				for errors.Is(err, context.Canceled) && batches <= wantBatches {
					const afterVersion = 4
					stops[phase(kept.items["s.elimination"][afterVersion])]++
					got, err = run(saver{checkpoint: kept, system: "s"}, 1, &batches)
				}
				if err != nil || !got.Equal(want) || batches != wantBatches || kept.refused != nil {
					t.Fatalf("%s, %+v, patience %g: %d batches for %d, same witness: %t, error %v, refused %v",
						name, wanted, patience, batches, wantBatches, got.Equal(want), err, kept.refused)
				}
			}
		}
	}
	if stops[walking] < 50 || stops[inRound] < 50 {
		t.Errorf("too few stops in some phase: %v", stops)
	}
}

func TestBothSidesAreTakenUpAgain(t *testing.T) {
	f := randomOfDegree(rand.New(rand.NewPCG(1, 2)), 15, 15)
	var whole, total int
	ctx, progress := stopAfter(t, -1, &whole)
	want, wantWitness, err := Algebraic(ctx, f, Options{Workers: 2, Progress: progress})
	if err != nil {
		t.Fatal(err)
	}

	kept := newShelf()
	for starts := 1; starts <= 16; starts++ {
		// Each answer that is recalled makes a call too.
		ctx, progress := stopAfter(t, whole/8+len(kept.items), &total)
		got, witness, err := Algebraic(ctx, f, Options{Workers: 2, Progress: progress, Checkpoint: kept})
		if errors.Is(err, context.Canceled) {
			continue
		}
		if err != nil || got != want || !witness.Equal(wantWitness) || starts < 3 {
			t.Fatalf("start %d gave %d for %d, error %v", starts, got, want, err)
		}
		return
	}
	t.Error("16 starts did not finish")
}

func TestRecalledWitnessIsCheckedAgain(t *testing.T) {
	f := ofMonomials(10, 0b111, 0b11000)
	kept := newShelf()
	o := Options{Checkpoint: kept}
	want, err := Multiplier(t.Context(), f, 2, 2, o)
	if err != nil || want == nil || len(kept.items) != 1 {
		t.Fatalf("witness %v, error %v, %d items", want, err, len(kept.items))
	}

	for _, data := range kept.items {
		data[len(data)-1] ^= 1
	}
	got, err := Multiplier(t.Context(), f, 2, 2, o)
	if err != nil || !got.Equal(want) || len(kept.refused) != 1 {
		t.Errorf("same witness: %t, error %v, refused %v", got.Equal(want), err, kept.refused)
	}
}

func TestBasesInOtherUnknownsAreKeptApart(t *testing.T) {
	// As f is 0 on the ball, the values there and the monomials are equally many.
	f := tabulate(5, func(x uint32) bool { return bits.OnesCount32(x) >= 4 })
	want, err := Multipliers(t.Context(), f, 2, zeroDegree, Options{})
	if err != nil {
		t.Fatal(err)
	}

	o := Options{Checkpoint: newShelf()}
	if _, err := Annihilators(t.Context(), f, 2, o); err != nil {
		t.Fatal(err)
	}
	got, err := Multipliers(t.Context(), f, 2, zeroDegree, o)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v, error %v", got, want, err)
	}
}
