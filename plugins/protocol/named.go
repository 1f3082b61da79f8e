package protocol

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"
)

// Briefly returns a copy of a task for the requests of rounds, given the plugin that is to play them. If that knows
// named frames, the copy has their name in their place, and the task itself gains that name.
// It is an error if the task is too large for any other plugin.
func (t *Task) Briefly(plugin *Description) (*Task, error) {
	if t == nil {
		return nil, errors.New("there is no task")
	}
	if !slices.Contains(plugin.GetKnows(), namedFrames) {
		return t, t.checkSize()
	}

	hash := sha256.New()
	for _, f := range t.GetFrames() {
		fmt.Fprintln(hash, f.GetSpec())
	}
	t.FramesName = fmt.Sprintf("%x", hash.Sum(nil))

	frames := t.Frames
	t.Frames = nil
	brief := proto.CloneOf(t)
	t.Frames = frames
	return brief, nil
}

// checkSize returns an error unless the task fits in a message beside a walker's state.
func (t *Task) checkSize() error {
	const room = MaxMessage - MaxState
	if size := proto.Size(t); size > room {
		const cause = "the frames take %d MiB, and a plugin that does not know %q takes %d; use fewer frames, or update it"
		return fmt.Errorf(cause, size>>20+1, namedFrames, room>>20)
	}
	return nil
}
