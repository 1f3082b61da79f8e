package memory

import (
	"errors"
	"strings"
	"testing"
)

func TestOfTwoSlurmVariablesTheJobsOwnCounts(t *testing.T) {
	cases := []struct {
		perNode, perCPU, job string
		want                 string
	}{
		{perNode: "8192", perCPU: "1024", job: "MinCPUsNode=1 MinMemoryNode=8G", want: "8.0 GiB of the Slurm"},
		{perNode: "1024", perCPU: "8192", job: "MinCPUsNode=1 MinMemoryCPU=8G", want: "8.0 GiB of the Slurm"},
		{perNode: "1024", perCPU: "8192", job: "MinCPUsNode=1 MinMemoryNode=1G", want: "1.0 GiB of the Slurm"},
		{perNode: "8192", perCPU: "1024", want: "1.0 GiB of the Slurm allocation (the lesser of"},
	}
	for _, c := range cases {
		s := fake(99*gibibyte, 0, map[string]string{
			"SLURM_JOB_ID": "7", "SLURM_MEM_PER_NODE": c.perNode, "SLURM_MEM_PER_CPU": c.perCPU,
		})
		s.showJob = func(id int64) ([]byte, error) {
			if id != 7 || c.job == "" {
				return nil, errors.New("no such job")
			}
			return []byte(c.job), nil
		}
		if got := s.limit().String(); !strings.Contains(got, c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
