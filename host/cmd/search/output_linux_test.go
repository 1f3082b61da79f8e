package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOutputThatCannotBeWrittenIsAFailure(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer full.Close()

	record := filepath.Join(root, "records", "n6.json")
	for _, args := range [][]string{
		{"verify", record},
		{"eval", record},
		{"construct", "polar", "--m", "3"},
		{"help", "keys"},
		{"--help"},
		{"--version"},
	} {
		cmd, _, stderr := newDesk(t).command(append([]string{"search"}, args...)...)
		cmd.Stdout = full
		err := cmd.Run()
		if cmd.ProcessState.ExitCode() != exitFailed || !strings.Contains(stderr.String(), "no space left") {
			t.Errorf("%q: %v, want status 1 and the cause\n%s", args, err, stderr)
		}
	}
}
