package store

import (
	"reflect"
	"strings"
	"testing"
)

func sealedCheckpoint(t *testing.T) (Checkpoint, string) {
	t.Helper()
	walker := Walker{Index: 2, Version: "1", Round: 5, Floor: 112, State: []byte{0, 255}}
	c := Checkpoint{Rounds: 7, Walkers: []Walker{walker}}
	data, err := seal(&c)
	must(t, err)
	return c, string(data)
}

func TestACheckpointOpensAsItWasSealed(t *testing.T) {
	want, file := sealedCheckpoint(t)

	// An editor may indent the file, which changes nothing that it says.
	for _, content := range []string{file, strings.ReplaceAll(file, ",", ",\n  ")} {
		progress, err := ReadProgress(folderWith(t, CheckpointFile, content))
		must(t, err)
		if !reflect.DeepEqual(progress.Checkpoint, want) {
			t.Errorf("it holds %+v, want %+v", progress.Checkpoint, want)
		}
	}
}

func TestAChangedCheckpointIsRefusedWithAWayOn(t *testing.T) {
	_, file := sealedCheckpoint(t)
	changed := strings.Replace(file, `"best":112`, `"best":114`, 1)

	_, err := ReadProgress(folderWith(t, CheckpointFile, changed))
	wantError(t, err, "its checksum does not match")
	wantError(t, err, "Move checkpoint.json away")
}

func TestANewerCheckpointIsNotCalledDamaged(t *testing.T) {
	_, err := ReadProgress(folderWith(t, CheckpointFile, `{"format": 2, "sha256": 1}`))
	wantError(t, err, "use a newer release")
	if strings.Contains(err.Error(), "Move") {
		t.Errorf("%q advises to give up a good checkpoint", err)
	}
}
