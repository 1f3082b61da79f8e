// Package memory finds out how much memory the process really has, and how much of that checks may take.
package memory

import (
	"fmt"
	"math"
	"os"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/shirou/gopsutil/v4/mem"
)

const (
	mebibyte = 1 << 20

	// programBytes is kept for the program itself, its tables and its buffers.
	programBytes = 256 * mebibyte
	// One part in so many is kept for garbage that has not been collected yet.
	garbageParts = 16
	// On a whole machine one part in so many is kept, as the system and other programs live there too.
	sharedParts = 5
	// Of a limit on addresses one part in so many is kept, since Go gives none back and a later step may not fit the gaps.
	addressParts = 2

	// slackBytes is how far past a given limit the heap may grow. Without it, a tiny
	// limit would have the collector run all the time.
	slackBytes = 32 * mebibyte

	// assumedBytes is the limit if nothing can be found out.
	assumedBytes = 4 << 30
)

// A Limit bounds the memory of all the checks that run at once.
type Limit struct {
	Bytes int64
	// origin says where the figure comes from, as the end of a sentence.
	origin string
	// whole is all that the process has. It is zero if the limit was not derived from that.
	whole int64
}

// Given returns the limit that a user has set.
func Given(bytes int64) Limit { return Limit{Bytes: bytes, origin: "as --max-memory sets it"} }

// Default returns the limit that the machine, the cgroup, the Slurm allocation and the ulimits all allow.
func Default() Limit { return detected() }

var detected = sync.OnceValue(func() Limit {
	here := system{
		machine: machineBytes,
		cgroup:  memlimit.FromCgroup,
		getenv:  os.Getenv,
		showJob: showJob,
		ulimits: ulimits(),
	}

	return here.limit()
})

// String says in a sentence what the limit is, and where it comes from.
func (l Limit) String() string {
	return fmt.Sprintf("The memory limit is %s, %s.", size(l.Bytes), l.origin)
}

// Beside returns what is left for checks while other processes of the program hold some bytes.
// A limit that the user has set is for the checks alone, and stays as it is.
func (l Limit) Beside(held int64) int64 {
	if l.whole == 0 {
		return l.Bytes
	}
	// The others' bytes are an upper bound, so they are not allowed to take everything.
	return max(l.Bytes-held, l.Bytes/4)
}

// Heap returns the size at which the process should collect its garbage, so that what one
// large step has left is gone before the next.
func (l Limit) Heap() int64 {
	if l.whole == 0 {
		return l.Bytes + slackBytes
	}
	return l.Bytes + (l.whole-l.Bytes)/2
}

// Allocation returns how many MiB a Slurm task must have, if its checks are to take the given bytes.
func Allocation(limit int64) int64 {
	// The rounding is upward, so that the default limit in such a task is no less than the given one.
	beforeGarbage := limit + programBytes
	garbage := beforeGarbage/(garbageParts-1) + 1
	return (beforeGarbage+garbage)/mebibyte + 1
}

// A system is where the facts come from. A test supplies its own.
type system struct {
	machine, cgroup func() (uint64, error)
	getenv          func(string) string
	showJob         func(id int64) ([]byte, error)
	ulimits         []supply
}

func machineBytes() (uint64, error) {
	stat, err := mem.VirtualMemory()
	if err != nil {
		return 0, err
	}
	return stat.Total, nil
}

// A supply is one bound on all the memory of the process.
type supply struct {
	// bytes is zero if there is no such bound.
	bytes int64
	owner string
	// One part in keptParts is not for checks.
	keptParts int64
}

func (s supply) limit() Limit {
	kept := programBytes + s.bytes/s.keptParts
	return Limit{
		Bytes:  max(s.bytes-kept, s.bytes/4),
		origin: fmt.Sprintf("which is what checks may take of the %s of %s", size(s.bytes), s.owner),
		whole:  s.bytes,
	}
}

// limit returns the least that any supply gives. Slurm often enforces its allocation by a cgroup
// of the same size. Then Slurm is named, since that is what the user can change.
func (s system) limit() Limit {
	supplies := []supply{
		s.slurm(),
		{bytes: known(s.cgroup), owner: "this process's cgroup", keptParts: garbageParts},
		{bytes: known(s.machine), owner: "this machine", keptParts: sharedParts},
	}
	supplies = append(supplies, s.ulimits...)

	least := Limit{Bytes: assumedBytes, origin: "by default, as this machine's memory could not be found out"}
	for _, supply := range supplies {
		if supply.bytes == 0 {
			continue
		}
		isFirst := least.whole == 0
		if limit := supply.limit(); isFirst || limit.Bytes < least.Bytes {
			least = limit
		}
	}
	return least
}

// known returns zero for an error, which is how a source says that it sets no bound.
func known(read func() (uint64, error)) int64 {
	bytes, err := read()
	if err != nil || bytes > math.MaxInt64 {
		return 0
	}
	return int64(bytes)
}

func size(bytes int64) string { return humanize.IBytes(uint64(bytes)) }
