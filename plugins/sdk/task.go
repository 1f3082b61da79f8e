package sdk

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

// A Task is what a run searches.
type Task struct {
	// M is half the number of variables.
	M      int
	Family string
	// Require is what the host asks of a function before it accepts it.
	Require family.Requirements

	frames *family.List
}

// Frames returns the number of frames.
func (t *Task) Frames() int { return len(t.frames.Specs()) }

// Frame returns frame i. It panics unless 0 ≤ i < t.Frames().
func (t *Task) Frame(i int) *family.Frame {
	f, err := t.frames.Frame(i)
	if err != nil {
		panic(err)
	}
	return f
}

// Steps scales a number of steps that suits m = 7 to this task, for a strategy
// whose step costs in proportion to the truth table.
func (t *Task) Steps(atSeven int64) int64 {
	return max(atSeven<<14>>(2*max(t.M, 6)), 4)
}

// A taskCache keeps the frames of the last task, whose tables are dear to build.
type taskCache struct {
	mu     sync.Mutex
	specs  []string
	frames *family.List
}

func (c *taskCache) get(task *protocol.Task) (*Task, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	var texts []string
	for _, f := range task.GetFrames() {
		texts = append(texts, f.GetSpec())
	}
	if len(texts) == 0 {
		return nil, errors.New("the task has no frames")
	}
	if !slices.Equal(texts, c.specs) {
		specs := make([]family.Spec, len(texts))
		for i, text := range texts {
			decoder := json.NewDecoder(strings.NewReader(text))
			decoder.DisallowUnknownFields()
			if err := decoder.Decode(&specs[i]); err != nil {
				return nil, fmt.Errorf("frame %d is of a kind that this plugin does not know; build it with the host's SDK: %w", i, err)
			}
		}
		c.specs, c.frames = texts, family.NewList(specs)
	}
	r := task.GetRequire()
	return &Task{
		M: int(task.GetM()), Family: task.GetFamily(), frames: c.frames,
		Require: family.Requirements{OAI: r.GetOai(), Degree: r.GetDegree(), FAA: r.GetFaa()},
	}, nil
}
