package checkpoint

import (
	"bytes"
	"context"
	"flag"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

var writeFixture = flag.Bool("write", false, "write the fixture of the files' format again")

// fixture holds the answers for sample at the low degrees, and the state of degree 5 after its first batch.
const fixture = "testdata/format1"

// sample has 12 variables. It is random, but x0·x1·x2·x3·x4 annihilates it.
func sample() *boolfn.Func {
	rng := rand.New(rand.NewPCG(1, 2))
	f := boolfn.New(12)
	for i := range f.Words() {
		f.Words()[i] = rng.Uint64() &^ (1<<31 | 1<<63)
	}
	return f
}

// ask has the computation of the fixture done, and returns the witnesses and the number of batches.
func ask(ctx context.Context, c immunity.Checkpoint, each func(string)) (witnesses string, batches int, err error) {
	o := immunity.Options{Workers: 1, Checkpoint: c, Progress: func(step string, _ float64) {
		batches++
		each(step)
	}}
	multiplier, err := immunity.Multiplier(ctx, sample(), 2, 10, o)
	if err != nil {
		return "", 0, err
	}
	_, annihilator, err := immunity.Algebraic(ctx, sample(), o)
	if err != nil || annihilator == nil {
		return "", 0, err
	}
	return multiplier.Hex() + annihilator.Hex(), batches, nil
}

func TestTheStoredFormatIsTakenUp(t *testing.T) {
	if *writeFixture {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		b := newBench(fixture)
		b.Clear()
		_, _, _ = ask(ctx, b, func(step string) {
			b.time += worthKeeping
			if step == "annihilators of degree 5" {
				cancel()
			}
		})
	}

	want, wholeWork, err := ask(t.Context(), nil, func(string) {})
	if err != nil || want == "" {
		t.Fatalf("there is no witness, error %v", err)
	}

	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(fixture)); err != nil {
		t.Fatal(err)
	}
	f := New(dir, t.Errorf)
	got, work, err := ask(t.Context(), f, func(string) {})
	if err != nil || got != want || work >= wholeWork {
		t.Errorf("same witnesses: %t, %d batches for %d, error %v", got == want, work, wholeWork, err)
	}
	if taken := f.TakenUp(); !strings.HasSuffix(taken, ": 10 answers and 1 unfinished computation") {
		t.Errorf("got %q", taken)
	}
}

// A planted is a checkpoint that has one file's content, for every system of one kind. It keeps nothing.
type planted struct {
	content []byte
	isState bool
}

func (p planted) Recall(_ string, read func(io.Reader) error) bool {
	return !p.isState && read(bytes.NewReader(p.content)) == nil
}

func (p planted) Load(_, _ string, read func(io.Reader) error) bool {
	return p.isState && read(bytes.NewReader(p.content)) == nil
}

func (planted) Finish(string, func(io.Writer) error)       {}
func (planted) Save(string, string, func(io.Writer) error) {}
func (planted) Due(string) bool                            { return false }

// FuzzCheckpoint tries its input as a file, which must be turned down unless it is what the writer writes.
// No mutation gets past the checksum, so it also hands it to the solvers as content, where it must cause no panic.
func FuzzCheckpoint(f *testing.F) {
	f.Add(encoded(state, "the state"))
	for _, name := range namesIn(fixture) {
		file, err := os.ReadFile(filepath.Join(fixture, name))
		if err != nil {
			f.Fatal(err)
		}
		const headingLines, sumBytes = 2, 32
		f.Add(bytes.SplitN(file[:len(file)-sumBytes], []byte("\n"), headingLines+1)[headingLines])
	}

	f.Fuzz(func(t *testing.T, data []byte) {
		var content string
		why, err := state.decode(bytes.NewReader(data), int64(len(data)), into(&content))
		if err == nil {
			var again bytes.Buffer
			if err := state.encode(&again, why, writing(content)); err != nil || !bytes.Equal(again.Bytes(), data) {
				t.Errorf("a file was believed that the writer does not write, error %v", err)
			}
		}

		for _, isState := range []bool{false, true} {
			o := immunity.Options{Workers: 1, Checkpoint: planted{content: data, isState: isState}}
			g, err := immunity.Multiplier(t.Context(), sample(), 5, -1, o)
			if err == nil && g != nil && (g.Weight() == 0 || sample().Mul(g).Weight() > 0) {
				t.Error("a false witness was returned")
			}
		}
	})
}
