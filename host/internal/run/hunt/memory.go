package hunt

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strings"

	"golang.org/x/sync/semaphore"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/ledger"
)

// This file keeps the memory limit away from the walkers' paths.
//
// A check whose outcome a walker is told is never cut short by the limit. The loop's check has a fixed
// bound of its own, and the limit only decides how many of those run at once. A full check that a walker
// depends on either fits, or ends the session before its round is stored. Only the final check may
// leave work out. That refuses nothing, and a later session with more memory completes it.

// A gate shares out the memory between the checks of rounds that run at once.
type gate struct {
	bytes int64
	taken *semaphore.Weighted
}

// everything is the need of a check that may take all the memory.
const everything = math.MaxInt64

// newGate returns a gate for so many bytes, of which zero stands for no limit.
func newGate(bytes int64) gate {
	if bytes <= 0 {
		bytes = everything
	}
	return gate{bytes: bytes, taken: semaphore.NewWeighted(bytes)}
}

// enter waits until the bytes that a check needs are free. One that needs more than there is runs alone.
func (g gate) enter(ctx context.Context, need int64) (leave func(), err error) {
	need = min(need, g.bytes)
	err = g.taken.Acquire(ctx, need)
	if err != nil {
		return nil, err
	}
	return func() { g.taken.Release(need) }, nil
}

// loopCheckBytes bounds the memory of the loop's check, and of its search for a witness.
func loopCheckBytes(n int, q criteria.Request) int64 {
	degree := q.CheckE
	if q.Rank != criteria.RankNever {
		degree = config.MaxE(n)
	}

	var unknowns int64
	for weight := range degree + 1 {
		unknowns += new(big.Int).Binomial(int64(n), int64(weight)).Int64()
	}

	// The solver's basis never has more bits than a quarter of the square of the unknowns.
	basis := min(unknowns*unknowns/4/8, q.MaxMemory)
	spectrum := int64(4) << n
	return basis + spectrum
}

// PluginBytes estimates the most memory that the plugins hold together, while so many workers play rounds.
func (h *Hunt) PluginBytes(workers int) int64 {
	const (
		processBytes  = 32 << 20
		bytesPerInput = 48
	)

	// Each strategy keeps as many processes as have ever played its rounds at once.
	processes := 0
	for _, st := range h.Config.Strategies {
		processes += min(workers, st.Walkers)
	}
	return int64(processes) * (processBytes + int64(bytesPerInput)<<h.Config.N)
}

// needFullCheck returns an error if the memory limit has left a function open, on which the walkers depend.
func (l *loop) needFullCheck(e *ledger.Entry, what string) error {
	isOpen := e != nil && !e.Refused() && !l.Passes(e)
	if !isOpen || e.Criteria.LeftOut == nil {
		return nil
	}
	return fmt.Errorf("the search cannot go on until %s is checked in full, and %s",
		what, strings.Join(e.Criteria.LeftOut, "; "))
}
