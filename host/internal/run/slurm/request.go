package slurm

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"polarsearch/host/internal/sys/memory"
)

// These match the names of the options that ask for memory, as far as sbatch lets them be shortened.
var (
	perNodeName = regexp.MustCompile(`^--mem$`)
	perCPUName  = regexp.MustCompile(`^--mem-per-c(p|pu)?$`)
	perGPUName  = regexp.MustCompile(`^--mem-per-g(p|pu)?$`)
)

// LimitMemory has each task bound its checks by the given bytes. It asks Slurm for enough to hold that
// and the rest of the task. If the options ask for memory already, it is an error if that is too little.
func (j *Job) LimitMemory(bytes int64) error {
	settings, err := parseOptions(j.Options)
	if err != nil {
		return err
	}
	j.maxMemory = bytes
	needed := memory.Allocation(bytes)

	// Of each kind the last setting counts.
	var request *setting
	cores := "1"
	for _, s := range settings {
		switch {
		case perNodeName.MatchString(s.name), perCPUName.MatchString(s.name):
			request = &s
		case perGPUName.MatchString(s.name):
			return fmt.Errorf("%s: it cannot be held against --max-memory; leave out one of them", s.name)
		case coresName.MatchString(s.name):
			cores = s.value
		}
	}
	if request == nil {
		j.Options = append(j.Options, fmt.Sprintf("--mem=%dM", needed))
		return nil
	}

	asked, err := mebibytesAsked(*request, cores)
	if err != nil {
		return err
	}
	if wholeNode := asked == 0; wholeNode || asked >= needed {
		return nil
	}
	return fmt.Errorf("%s: it gives a task %d MiB, but checks of %s (--max-memory) need %d MiB with the rest of the task; "+
		"raise it, or leave out one of the two, and it will follow from the other",
		request.name, asked, humanize.IBytes(uint64(bytes)), needed)
}

// sizeForm is sbatch's way to write a size. Its units are powers of 1024, and M is the default.
var sizeForm = regexp.MustCompile(`(?i)^(\d{1,9})(?:([KMGT])B?)?$`)

// mebibytesAsked returns what a request for memory gives to a task.
func mebibytesAsked(request setting, cores string) (int64, error) {
	match := sizeForm.FindStringSubmatch(request.value)
	if match == nil {
		return 0, fmt.Errorf("%s: %q is no size of Slurm's; use one such as 500M or 16G", request.name, request.value)
	}
	size, err := strconv.ParseInt(match[1], 10, 64)
	if err != nil {
		return 0, err
	}

	switch strings.ToUpper(match[2]) {
	case "K":
		size = (size + 1023) >> 10
	case "G":
		size <<= 10
	case "T":
		size <<= 20
	}

	count, err := strconv.ParseUint(cores, 10, 13)
	if err == nil && count > 0 && perCPUName.MatchString(request.name) {
		size *= int64(count)
	}
	return size, nil
}
