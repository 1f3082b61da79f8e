package slurm

import (
	"strings"
	"testing"
)

func TestTheLimitAndTheAllocationAgree(t *testing.T) {
	const limit = 8 << 30

	// Each set of options has the script's line for memory, or a part of its refusal.
	cases := map[string]string{
		"":                                   "#SBATCH --mem=9012M\n",
		"--mem-bind=local":                   "#SBATCH --mem=9012M\n",
		"--mem=9G":                           "#SBATCH --mem=9G\n",
		"--mem 9012":                         "#SBATCH --mem 9012\n",
		"--mem=1G --mem=1tb":                 "#SBATCH --mem=1tb\n",
		"--mem=0":                            "#SBATCH --mem=0\n",
		"--mem-per-cpu=3G -c3":               "#SBATCH --mem-per-cpu=3G\n",
		"--mem=8G":                           "--mem: it gives a task 8192 MiB, but checks of 8.0 GiB (--max-memory) need 9012",
		"--mem=9000000K":                     "it gives a task 8790 MiB",
		"--mem=8G -c4":                       "it gives a task 8192 MiB",
		"--mem-per-cpu=3G":                   "it gives a task 3072 MiB",
		"--cpus-per-task=2 --mem-per-cpu 3G": "it gives a task 6144 MiB",
		"--mem=9GiB":                         `--mem: "9GiB" is no size`,
		"--mem-per-gpu=99G":                  "cannot be held against",
	}
	for options, want := range cases {
		job := Job{Command: []string{"search"}, Shards: 2, Options: strings.Fields(options)}
		err := job.LimitMemory(limit)
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %q", options, err, want)
			}
			continue
		}

		script, err := job.Script()
		if err != nil {
			t.Fatal(err)
		}
		added := strings.Contains(script, "--mem=9012M")
		if !strings.Contains(script, want) || added != strings.Contains(want, "--mem=9012M") {
			t.Errorf("%q: want %q in\n%s", options, want, script)
		}
		if !strings.Contains(script, "exec search --max-memory 8589934592 --shard") {
			t.Errorf("%q: the limit is not passed on by\n%s", options, script)
		}
	}
}
