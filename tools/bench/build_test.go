//go:build linux

package main

import (
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

func TestALevelThatTheProcessorLacksIsSkipped(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("only amd64 has levels that a processor may lack")
	}
	t.Chdir("../..")
	search = filepath.Join(t.TempDir(), "search")
	ours = build{probe: probeIn(".", "probe")}

	// This hides the instructions from the probe, as an older processor would.
	t.Setenv("GODEBUG", "cpu.avx2=off")
	if got := levels(); !slices.Equal(got, []string{"go"}) {
		t.Errorf("without AVX2 the levels are %v", got)
	}
}
