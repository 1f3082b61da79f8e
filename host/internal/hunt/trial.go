package hunt

import (
	"context"
	"fmt"
	"slices"
	"time"

	"polarsearch/host/internal/store"
)

// A Gain is a new best nonlinearity, and the processor time by the end of its round.
type Gain struct {
	Nonlinearity int     `json:"nonlinearity"`
	Seconds      float64 `json:"seconds"`
}

// Trial runs one strategy's walkers in turn, from the given seed, until the host and
// the plugin together have used the given processor time. Nothing is stored. A round
// that ends past the time does not count, unless it is the first.
func (s *Search) Trial(ctx context.Context, index int, seed int64, cpu time.Duration) (gains []Gain, err error) {
	st := s.strategies[index]
	var walkers []store.Walker
	for w := range s.config.Walkers() {
		if strategy, _ := store.StrategyOf(s.config, w); strategy == index {
			walkers = append(walkers, store.Walker{Index: w})
		}
	}
	clock := st.pool.Clock()
	began, err := clock.Read()
	var used time.Duration
	for best, first := 0, true; err == nil && len(walkers) > 0 && used < cpu; first = false {
		start := s.run.Header.Start
		if walkers[0].Round > 0 {
			start = nil
		}
		w, _, err := s.advance(ctx, seed, walkers[0], start)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", st.label, err)
		}
		now, err := clock.Read()
		if err != nil {
			return nil, fmt.Errorf("%s: a process of its plugin ended, so its CPU time is not known: %w", st.label, err)
		}
		if used = now - began; w.Best > best && (used <= cpu || first) {
			best, gains = w.Best, append(gains, Gain{w.Best, used.Seconds()})
		}
		if walkers = slices.Delete(walkers, 0, 1); !w.Exhausted {
			walkers = append(walkers, w)
		}
	}
	return gains, err
}
