package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// withScontrol leaves nothing on the PATH but a scontrol that writes down its words, and returns its path.
func withScontrol(t *testing.T, dir string) string {
	err := os.MkdirAll(dir, 0o777)
	if err != nil {
		t.Fatal(err)
	}
	scontrol := filepath.Join(dir, "scontrol")
	err = os.WriteFile(scontrol, []byte("#!/bin/sh\necho \"$@\" >\"$0.words\"\n"), 0o777)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	return scontrol
}

func TestATaskRequeuesItselfAlone(t *testing.T) {
	scontrol := withScontrol(t, t.TempDir())
	t.Setenv("SLURM_JOB_ID", "9")
	t.Setenv("SLURM_ARRAY_TASK_ID", "2")

	// Array 5 may be the one from whose task this job was submitted.
	for array, want := range map[string]string{"": "requeue 9\n", "9": "requeue 9_2\n", "5": "requeue 9\n"} {
		t.Setenv("SLURM_ARRAY_JOB_ID", array)
		err := Requeue()
		got, _ := os.ReadFile(scontrol + ".words")
		if err != nil || string(got) != want {
			t.Errorf("with the array %q, got %q (%v), want %q", array, got, err, want)
		}
	}
}

func TestATaskWithoutTheUsersPathFindsScontrol(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "it's $HOME")
	scontrol := withScontrol(t, dir)
	script, err := Job{Command: []string{"/bin/sh", "-c", "command -v scontrol"}, Shards: 1}.Script()
	if err != nil {
		t.Fatal(err)
	}

	task := exec.Command("/bin/sh", "-c", script)
	task.Env = []string{"PATH=/nowhere"}
	if got, err := task.Output(); string(got) != scontrol+"\n" {
		t.Errorf("got %q (%v) from\n%s", got, err, script)
	}
}
