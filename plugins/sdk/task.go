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

// A Task is what a run searches. One that the SDK did not make has no frames.
type Task struct {
	// N is the number of variables, and M is half of it, rounded down.
	M, N   int
	Family string
	// Require is what the host asks of a function before it accepts it.
	Require family.Requirements

	frames *family.List
	// manyFail is set if the frames have the trait OftenFails.
	manyFail bool
	// needs is what the strategy asks of a frame.
	needs family.Traits
	// ranksFrames is set if their order says nothing of them, so that a walker must find out which are best.
	ranksFrames bool
	// learned is nil unless the task is that of a round whose walker has witnesses.
	learned *learned
}

const notFromSDK = "this Round or Task was not made by the SDK; to test a strategy, use strategytest.Run"

// list returns the frames, for a method that cannot do without them.
func (t *Task) list() *family.List {
	if t.Frames() == 0 {
		panic(notFromSDK)
	}
	return t.frames
}

// Frames returns the number of frames.
func (t *Task) Frames() int {
	if t == nil || t.frames == nil {
		return 0
	}
	return len(t.frames.Specs())
}

// Frame returns frame i. It panics unless 0 ≤ i < t.Frames(). On a given base, the
// frame's cheap tests also refuse what the witnesses of the walker's refusals have ruled out.
func (t *Task) Frame(i int) *family.Frame {
	list := t.list()
	f, err := t.learned.frame(list, i)
	if err != nil {
		panic(err)
	}
	return f
}

// Steps scales a number of steps that suits m = 7 to this task, for a strategy
// whose step costs in proportion to the truth table.
func (t *Task) Steps(atSeven int64) int64 {
	// Below this n the cost of a step no longer falls with the table.
	const smallestN = 12
	const leastSteps = 4

	n := smallestN
	if t != nil {
		n = max(t.N, 2*t.M, smallestN)
	}
	entries := atSeven << (2 * 7)
	return max(entries>>n, leastSteps)
}

// A taskCache keeps the frames of the last task, whose tables are dear to build.
type taskCache struct {
	mu sync.Mutex
	// specs and name tell whether a task has those frames.
	specs  []string
	name   string
	frames *family.List
	// first is what the first of them is like, for each set of requirements.
	first map[family.Requirements]family.Traits
}

// takeFrames makes those of a task the ones that the cache holds.
func (c *taskCache) takeFrames(task *protocol.Task) error {
	name := task.GetFramesName()
	switch {
	case name != "" && name == c.name:
		return nil
	case name != "" && len(task.GetFrames()) == 0:
		return errNoTables
	case len(task.GetFrames()) == 0:
		return errors.New("the task has no frames")
	}

	var texts []string
	for _, f := range task.GetFrames() {
		texts = append(texts, f.GetSpec())
	}
	if slices.Equal(texts, c.specs) {
		c.name = name
		return nil
	}

	specs, err := parseSpecs(texts)
	if err != nil {
		return err
	}
	tables, err := tablesOf(task, specs)
	if err != nil {
		return err
	}
	c.specs = texts
	c.name = name
	c.frames = tables.NewList(specs)
	c.first = map[family.Requirements]family.Traits{}
	return nil
}

// get returns the Task for a message, and reuses the frames if they are those of the last one.
func (c *taskCache) get(task *protocol.Task) (*Task, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.takeFrames(task); err != nil {
		return nil, err
	}

	require, err := task.GetRequire().Decode()
	if err != nil {
		return nil, err
	}

	// An older host sends m alone.
	size := family.Space{M: int(task.GetM()), N: int(task.GetN())}
	first, isKnown := c.first[require]
	if !isKnown {
		first = c.frames.Specs()[0].Offers(require)
		c.first[require] = first
	}
	return &Task{
		M:        size.M,
		N:        size.Variables(),
		Family:   task.GetFamily(),
		Require:  require,
		frames:   c.frames,
		manyFail: first.Has(family.OftenFails),

		ranksFrames: first.Has(family.Described) || len(c.specs) > family.MaxFrames,
	}, nil
}

var errNoTables = errors.New("the task lacks its frames, or a table that they name")

// tablesOf returns those that a task carries, which must be all that its frames name.
func tablesOf(task *protocol.Task, specs []family.Spec) (family.Tables, error) {
	tables, err := task.DecodeTables()
	if err != nil {
		return tables, err
	}
	for _, spec := range specs {
		if slices.ContainsFunc(spec.Tables(), func(name string) bool { return tables.Get(name) == nil }) {
			return tables, errNoTables
		}
	}
	return tables, nil
}

// parseSpecs reads the names of the frames. It refuses a field that it does not know,
// since to pass over one would give another frame than the host means.
func parseSpecs(texts []string) ([]family.Spec, error) {
	specs := make([]family.Spec, len(texts))
	for i, text := range texts {
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&specs[i]); err != nil {
			const advice = "build it with the host's SDK"
			return nil, fmt.Errorf("frame %d is of a kind that this plugin does not know; %s: %w", i, advice, err)
		}
	}
	return specs, nil
}
