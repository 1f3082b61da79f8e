package ordered

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// counting yields 0..count−1, and counts what was drawn.
func counting(count int, drawn *atomic.Int64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range count {
			drawn.Add(1)
			if !yield(i) {
				return
			}
		}
	}
}

func same(_ context.Context, in int, _ func()) int { return in }

func TestResultsKeepTheirOrderAndTurnsWaitForThem(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const count = 3000
		var delivered atomic.Int64
		p := Pipeline[int, int]{Workers: 5}
		p.Work = func(_ context.Context, in int, turn func()) int {
			rng := rand.New(rand.NewPCG(uint64(in), 1))
			time.Sleep(time.Duration(rng.IntN(1000)))
			if rng.IntN(10) == 0 {
				turn()
				if before := delivered.Load(); before != int64(in) {
					t.Errorf("%d had its turn after %d results", in, before)
				}
			}
			return in
		}
		p.Deliver = func(out int) error {
			if want := delivered.Add(1) - 1; int64(out) != want {
				t.Errorf("result %d came in place %d", out, want)
			}
			return nil
		}

		err := p.Run(t.Context(), counting(count, new(atomic.Int64)))
		if err != nil || delivered.Load() != count {
			t.Errorf("%d results, error = %v", delivered.Load(), err)
		}
	})
}

func TestAllWorkersWorkAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := Pipeline[int, int]{Workers: 4, Deliver: func(int) error { return nil }}
		p.Work = func(_ context.Context, in int, _ func()) int {
			time.Sleep(time.Second)
			return in
		}

		// The clock is that of the test's bubble, so this is exact.
		began := time.Now()
		err := p.Run(t.Context(), counting(12, new(atomic.Int64)))
		if took := time.Since(began); err != nil || took != 3*time.Second {
			t.Errorf("it took %v, error = %v", took, err)
		}
	})
}

func TestASourceThatBlocksDelaysNeitherResultsNorAStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		defer close(release)
		source := func(yield func(int) bool) {
			yield(7)
			<-release
		}

		var buffered, flushed []int
		p := Pipeline[int, int]{Workers: 2, Work: same}
		p.Deliver = func(out int) error {
			buffered = append(buffered, out)
			return nil
		}
		p.Idle = func() error {
			flushed = slices.Clone(buffered)
			return nil
		}

		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		err := p.Run(ctx, source)
		if !errors.Is(err, context.DeadlineExceeded) || !slices.Equal(flushed, []int{7}) {
			t.Errorf("flushed %v, error = %v", flushed, err)
		}
	})
}

func TestASlowReaderHoldsTheSourceBack(t *testing.T) {
	// One input is being delivered, and one waits in the hands of the source.
	for size, most := range map[int64]int64{0: 2*aheadPerWorker + 2, 30: 3 + 1, 500: 1 + 1} {
		synctest.Test(t, func(t *testing.T) {
			errFull := errors.New("full")
			var drawn atomic.Int64
			p := Pipeline[int, int]{Workers: 2, Work: same, Size: func(int) int64 { return size }, MaxBytes: 100}
			p.Deliver = func(int) error {
				time.Sleep(time.Hour)
				if drawn.Load() != most {
					t.Errorf("size %d: %d inputs were drawn, not %d", size, drawn.Load(), most)
				}
				return errFull
			}
			if err := p.Run(t.Context(), counting(100_000, &drawn)); !errors.Is(err, errFull) {
				t.Errorf("the error is %v", err)
			}
		})
	}
}
