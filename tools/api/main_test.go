package main

import (
	"go/types"
	"path/filepath"
	"strings"
	"testing"
)

func TestANameThatOnlyTheLaterReleaseHasIsHeld(t *testing.T) {
	earlier := compile(t, "", declarations+rest)
	later := compile(t, "", declarations+rest+"func Improve(Spec) int\n")
	dir := t.TempDir()
	for release, packages := range map[string]universe{"0.1.0": earlier, "0.2.0": later} {
		if err := store(filepath.Join(dir, release), []*types.Package{packages["family"]}); err != nil {
			t.Fatal(err)
		}
	}

	var said strings.Builder
	if err := checkAll(dir, later, &said); err != nil {
		t.Fatalf("with the name: %v", err)
	}

	said.Reset()
	err := checkAll(dir, earlier, &said)
	const want = "release 0.2.0; add and forward instead:\n  family: Improve: removed"
	if err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("without the name: got %v, want %q at its end", err, want)
	}
	if got := said.String(); !strings.Contains(got, "0.1.0 is kept") || strings.Contains(got, "0.2.0") {
		t.Errorf("without the name, it said %q", got)
	}
}

func TestAStoredReleaseIsNotWrittenAgain(t *testing.T) {
	if err := store(t.TempDir(), nil); err == nil {
		t.Error("a folder that exists was taken for a new release")
	}
}

func TestAFolderWithoutAReleaseFails(t *testing.T) {
	if err := checkAll(t.TempDir(), universe{}, t.Output()); err == nil {
		t.Error("the check passed with nothing to compare")
	}
}
