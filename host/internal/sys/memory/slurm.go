package memory

import (
	"context"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// slurmPatience is how long Slurm's controller may take to answer.
const slurmPatience = 10 * time.Second

// slurm returns the supply of the Slurm allocation.
//
// Slurm sets one of two variables, by the way in which the job asked for memory. It does not clear the
// other, which a job inherits if it is submitted from within another. Only Slurm knows which is which.
func (s system) slurm() supply {
	perNode := allocation(s.slurmPerNode(), "SLURM_MEM_PER_NODE")
	perCPU := allocation(s.slurmPerCPU(), "SLURM_MEM_PER_CPU")
	if perNode.bytes == 0 {
		return perCPU
	}
	if perCPU.bytes == 0 {
		return perNode
	}

	job := s.slurmJob()
	if strings.Contains(job, " MinMemoryNode=") {
		return perNode
	}
	if strings.Contains(job, " MinMemoryCPU=") {
		return perCPU
	}

	// Too low a limit leaves a check out and says so, while one too high gets the job killed.
	const doubt = "the lesser of SLURM_MEM_PER_NODE and SLURM_MEM_PER_CPU; unset the one that is not this job's"
	return allocation(min(perNode.bytes, perCPU.bytes), doubt)
}

func allocation(bytes int64, source string) supply {
	return supply{bytes: bytes, owner: "the Slurm allocation (" + source + ")", keptParts: garbageParts}
}

// slurmJob returns what Slurm says of this job, or nothing if it cannot be asked.
func (s system) slurmJob() string {
	id := s.number("SLURM_JOB_ID")
	if id == 0 {
		return ""
	}
	job, err := s.showJob(id)
	if err != nil {
		return ""
	}
	return string(job)
}

func showJob(id int64) ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), slurmPatience)
	defer cancel()
	return exec.CommandContext(ctx, "scontrol", "show", "job", strconv.FormatInt(id, 10)).Output()
}

// slurmPerNode is zero for --mem=0, which asks for the whole node.
func (s system) slurmPerNode() int64 { return s.number("SLURM_MEM_PER_NODE") * mebibyte }

func (s system) slurmPerCPU() int64 {
	cores := s.number("SLURM_CPUS_PER_TASK")
	if cores == 0 {
		cores = max(s.number("SLURM_CPUS_ON_NODE"), 1)
	}

	mebibytes := s.number("SLURM_MEM_PER_CPU") * cores
	if mebibytes > math.MaxInt64/mebibyte {
		return 0
	}
	return mebibytes * mebibyte
}

// number returns that in one of Slurm's variables, or zero if it holds none.
func (s system) number(name string) int64 {
	value, err := strconv.ParseUint(s.getenv(name), 10, 31)
	if err != nil {
		return 0
	}
	return int64(value)
}
