package frame

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/algebra/affine"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/search/guard"
)

// A Table is a function that a user has given. It keeps the obstructions that have been worked out
// for it, so that all the frames on it share them. It is safe for concurrent use.
type Table struct {
	// Name is the SHA-256 by which a Spec names it.
	Name string
	Func *boolfn.Func

	// mu is held while a space is worked out, so that none is worked out twice.
	mu     sync.Mutex
	spaces map[SpaceKey]*guard.Space
}

// A SpaceKey names one space of obstructions of a table.
type SpaceKey struct {
	Kind guard.Kind
	// Linear is the a of the function a·x that is added to the table, or zero if that makes no difference.
	Linear uint32
}

// TableName returns the SHA-256 of a function's hex and a line break, which is that of a file that holds it.
func TableName(f *boolfn.Func) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(f.Hex()+"\n")))
}

// NewTable returns the table of a copy of f.
func NewTable(f *boolfn.Func) *Table {
	return &Table{Name: TableName(f), Func: f.Clone(), spaces: map[SpaceKey]*guard.Space{}}
}

// Spaces returns those that are known so far.
func (t *Table) Spaces() map[SpaceKey]*guard.Space {
	t.mu.Lock()
	defer t.mu.Unlock()
	return maps.Clone(t.spaces)
}

// Keep takes in a space that was worked out elsewhere.
func (t *Table) Keep(key SpaceKey, space *guard.Space) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.spaces[key] = space
}

// A Base is a user's table plus the linear function a·x, for a = Linear.
type Base struct {
	Table  *Table
	Linear uint32
}

// Func returns a new copy of the base.
func (b Base) Func() *boolfn.Func {
	f := b.Table.Func.Clone()
	affine.AddLinear(f, b.Linear)
	return f
}

// Key returns the name of the base's space of one kind.
func (b Base) Key(kind guard.Kind) SpaceKey {
	if kind.IgnoresLinear() {
		return SpaceKey{Kind: kind}
	}
	return SpaceKey{Kind: kind, Linear: b.Linear}
}

// Obstructions returns the base's space of one kind. It is worked out only the first time.
func (b Base) Obstructions(ctx context.Context, kind guard.Kind, o immunity.Options) (*guard.Space, error) {
	t := b.Table
	t.mu.Lock()
	defer t.mu.Unlock()

	key := b.Key(kind)
	if space := t.spaces[key]; space != nil {
		return space, nil
	}
	space, err := kind.Find(ctx, b.Func(), o)
	if err != nil {
		return nil, err
	}
	t.spaces[key] = space
	return space, nil
}

// Survey returns the base's spaces of several kinds, which must come cheapest first.
// It tells o.Progress the share done of them all.
func (b Base) Survey(ctx context.Context, kinds []guard.Kind, o immunity.Options) ([]*guard.Space, error) {
	// The work on a kind grows about as the square of its unknowns.
	costs := make([]float64, len(kinds))
	total := 0.0
	for i, kind := range kinds {
		unknowns := float64(cube.BallSize(b.Table.Func.N(), kind.Degree))
		costs[i] = unknowns * unknowns
		total += costs[i]
	}

	// The dearest goes first, so that a lack of memory shows before any time is spent.
	spaces := make([]*guard.Space, len(kinds))
	done := 0.0
	for i := len(kinds) - 1; i >= 0; i-- {
		options := o
		if o.Progress != nil {
			options.Progress = func(step string, share float64) { o.Progress(step, (done+share*costs[i])/total) }
		}

		space, err := b.Obstructions(ctx, kinds[i], options)
		if err != nil {
			return nil, err
		}
		spaces[i] = space
		done += costs[i]
	}
	return spaces, nil
}
