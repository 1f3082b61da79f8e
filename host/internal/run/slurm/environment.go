package slurm

import (
	"os"
	"slices"
	"strings"
)

// allocationVariables tell a task what it has been given. A job that is submitted from within another
// inherits them, and Slurm does not clear those that the new job has no value for.
var allocationVariables = []string{"SLURM_CPUS_PER_TASK", "SLURM_MEM_PER_CPU", "SLURM_MEM_PER_NODE"}

// Variables returns the names of the variables that are set and would change a job: those that
// sbatch reads, and those of the allocation that this process is in.
func Variables() []string {
	var names []string
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		isSbatchs := strings.HasPrefix(name, "SBATCH_") && name != coresVariable
		if isSbatchs || isOfAllocation(entry) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// isOfAllocation reports whether an entry of the environment sets one of allocationVariables.
func isOfAllocation(entry string) bool {
	name, _, _ := strings.Cut(entry, "=")
	return slices.Contains(allocationVariables, name)
}

// withoutAllocation returns a command that runs the given one without this process's allocationVariables.
func withoutAllocation(command []string) []string {
	var unset []string
	for _, name := range allocationVariables {
		if _, isSet := os.LookupEnv(name); isSet {
			unset = append(unset, "-u", name)
		}
	}
	if unset == nil {
		return command
	}
	return slices.Concat([]string{"env"}, unset, command)
}
