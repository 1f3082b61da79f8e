package memory

import (
	"errors"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

const gibibyte = 1 << 30

// fake returns a system with the given sizes, of which zero stands for unknown.
func fake(machine, cgroup uint64, variables map[string]string) system {
	source := func(bytes uint64) func() (uint64, error) {
		if bytes == 0 {
			return func() (uint64, error) { return 0, errors.New("unknown") }
		}
		return func() (uint64, error) { return bytes, nil }
	}
	return system{
		machine: source(machine),
		cgroup:  source(cgroup),
		getenv:  func(name string) string { return variables[name] },
	}
}

func TestTheLeastSupplyDecides(t *testing.T) {
	type env = map[string]string
	cases := []struct {
		system    system
		mebibytes int64
		origin    string
	}{
		{fake(20*gibibyte, 0, nil), 16*1024 - 256, "20 GiB of this machine"},
		{fake(20*gibibyte, 64*gibibyte, nil), 16*1024 - 256, "this machine"},
		{fake(20*gibibyte, 1<<63, nil), 16*1024 - 256, "this machine"},
		{fake(20*gibibyte, 16*gibibyte, nil), 15*1024 - 256, "16 GiB of this process's cgroup"},
		{fake(20*gibibyte, 128*mebibyte, nil), 32, "cgroup"},
		{fake(0, 0, nil), 4096, "could not be found out"},
		{fake(0, 16*gibibyte, nil), 15*1024 - 256, "cgroup"},
		{fake(99*gibibyte, 16*gibibyte, env{"SLURM_MEM_PER_NODE": "16384"}), 15*1024 - 256, "SLURM_MEM_PER_NODE"},
		{fake(99*gibibyte, 8*gibibyte, env{"SLURM_MEM_PER_NODE": "16384"}), 7680 - 256, "cgroup"},
		{fake(20*gibibyte, 0, env{"SLURM_MEM_PER_NODE": "0"}), 16*1024 - 256, "this machine"},
		{fake(20*gibibyte, 0, env{"SLURM_MEM_PER_NODE": "-1", "SLURM_MEM_PER_CPU": "x"}), 16*1024 - 256, "this machine"},
		{fake(99*gibibyte, 0, env{"SLURM_MEM_PER_CPU": "8192"}), 7680 - 256, "SLURM_MEM_PER_CPU"},
		{fake(99*gibibyte, 0, env{"SLURM_MEM_PER_CPU": "2048", "SLURM_CPUS_ON_NODE": "4"}), 7680 - 256, "8.0 GiB of the Slurm"},
		{
			fake(99*gibibyte, 0, env{"SLURM_MEM_PER_CPU": "2048", "SLURM_CPUS_ON_NODE": "32", "SLURM_CPUS_PER_TASK": "4"}),
			7680 - 256, "SLURM_MEM_PER_CPU",
		},
		{
			fake(20*gibibyte, 0, env{"SLURM_MEM_PER_CPU": "2000000000", "SLURM_CPUS_ON_NODE": "2000000000"}),
			16*1024 - 256, "this machine",
		},
	}
	for i, c := range cases {
		limit := c.system.limit()
		if limit.Bytes != c.mebibytes*mebibyte || !strings.Contains(limit.String(), c.origin) {
			t.Errorf("case %d: got %d MiB and %q, want %d MiB and %q", i, limit.Bytes/mebibyte, limit, c.mebibytes, c.origin)
		}
		if heap := limit.Heap(); heap < limit.Bytes || limit.whole > 0 && heap >= limit.whole {
			t.Errorf("case %d: garbage is collected at %d, with a limit of %d in %d", i, heap, limit.Bytes, limit.whole)
		}
	}
}

func TestPluginsComeOutOfADefaultLimitOnly(t *testing.T) {
	found := fake(20*gibibyte, 0, nil).limit()
	if got := found.Beside(gibibyte); got != found.Bytes-gibibyte {
		t.Errorf("beside 1 GiB, %d of %d is left", got, found.Bytes)
	}
	if got := found.Beside(100 * gibibyte); got <= 0 {
		t.Errorf("beside 100 GiB, %d is left, which would stand for no limit", got)
	}
	if got := Given(gibibyte).Beside(gibibyte); got != gibibyte {
		t.Errorf("a given limit has become %d", got)
	}
}

func TestAnAllocationHoldsItsLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		wanted := gibibyte + rng.Int64N(1<<rng.IntN(42))
		variables := map[string]string{"SLURM_MEM_PER_NODE": strconv.FormatInt(Allocation(wanted), 10)}
		if got := fake(0, 0, variables).limit().Bytes; got < wanted || got > wanted+2*mebibyte {
			t.Fatalf("%v gives a limit of %d, and was made for %d", variables, got, wanted)
		}
	}
}

func TestThisMachineIsFoundOut(t *testing.T) {
	if limit := Default(); limit.Bytes <= 0 || limit.Bytes >= limit.whole {
		t.Error(limit)
	}
}
