package hunt

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"polarsearch/host/internal/process"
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
	clock := func() (time.Duration, error) {
		host, hostErr := process.CPU(os.Getpid())
		plugin, pluginErr := st.pool.CPU()
		return host + plugin, errors.Join(hostErr, pluginErr)
	}
	last, err := clock()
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
		now, err := clock()
		if err != nil {
			return nil, err
		}
		used, last = used+max(now-last, 0), now // a restarted plugin counts from zero
		if w.Best > best && (used <= cpu || first) {
			best, gains = w.Best, append(gains, Gain{w.Best, used.Seconds()})
		}
		if walkers = slices.Delete(walkers, 0, 1); !w.Exhausted {
			walkers = append(walkers, w)
		}
	}
	return gains, err
}
