package checkpoint

import "time"

const (
	// worthKeeping is the least work for which an answer gets a file. Less is done again.
	worthKeeping = 10 * time.Millisecond
	// From this n on, every answer is kept. The check is long, and each start would repeat all its quick systems.
	leastLongN = 17

	// The work between two saves takes workPerSave times as long as a save, so saving costs about 3%.
	workPerSave = 30
	// Where saves are cheap, they are spaced by this part of the time that the process has worked,
	// within the two bounds. That spares the disk, and a kill loses little of the whole.
	partsOfSession = 50
	shortestWait   = 40 * time.Millisecond
	longestWait    = 5 * time.Minute
)

// A pace decides when a state is saved.
type pace struct {
	// began is when the process began its first system.
	began time.Duration
	// wasKilled is set if the process before this one ended without saving.
	wasKilled bool
}

// wait returns how long to work before the next save, if the last took the given time.
func (p pace) wait(now, cost time.Duration) time.Duration {
	age := now - p.began
	wait := max(workPerSave*cost, min(age/partsOfSession, longestWait))

	// This process may be killed as soon as the last was, and then it must have saved something. So
	// it saves early at first, and slows to the usual pace once it has shown that it lives long enough.
	if p.wasKilled {
		wait = min(wait, max(age/3, 3*cost))
	}
	return max(wait, shortestWait)
}
