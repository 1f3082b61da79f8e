package immunity

import (
	"errors"
	"io"
	"math/rand/v2"

	"polarsearch/core/internal/kernel/gf2"
)

// eliminationFormat covers this file's layout, gf2's, and the order of each system's unknowns and equations.
var eliminationFormat = format{name: "elimination", version: 1}

// An elimination is the whole state of a witnessSearch between two batches. A search that
// is taken up from it goes on exactly as if it had never stopped, to the same witness.
type elimination struct {
	tally
	kernel *gf2.Kernel
	// round holds the system, which knows how far the walk has come, and what is left of a round's counterexamples.
	round  selection
	chance *rand.PCG

	// changed is set if a batch was done since the state was last saved or loaded.
	changed bool
}

// A tally is the numbers of an elimination. Its fields are exported for encoding/binary.
type tally struct {
	Phase phase
	// Products is the bit products spent on the walk, or on the counterexamples once they have begun.
	Products float64
	// Wasted is the cost of those batches of the walk, or of the round, that left the basis as it was.
	Wasted float64
	// Dimension is that of the basis when the round began.
	Dimension int64
}

// A phase says where a witnessSearch takes its equations from.
type phase uint8

const (
	walking phase = iota
	inRound
	// No state is saved between two rounds of counterexamples.
	betweenRounds
)

// count enters one batch.
func (s *elimination) count(e gf2.Effort) {
	s.changed = true
	s.Products += e.Products
	if e.Pivots == 0 {
		s.Wasted += batchCost(e)
	}
}

// newElimination returns the state before the first batch, but without a basis.
func newElimination(system checkable) *elimination {
	// The seed is fixed, so that the same function always gets the same witness.
	return &elimination{round: selection{checkable: system}, chance: rand.NewPCG(1, 1)}
}

// resume returns the saved state, or else the first.
func (w witnessSearch) resume() (*elimination, error) {
	saved := newElimination(w.system)
	var tooLarge error
	read := func(r io.Reader) error {
		err := saved.read(r, w.n, w.solver(w.cost, w.step))
		if errors.Is(err, gf2.ErrTooLarge) {
			// The state is sound, and stays for a call that has more memory.
			tooLarge = solverError(err, w.system)
			return nil
		}
		return err
	}
	if w.saver.load(eliminationFormat, read) {
		return saved, tooLarge
	}

	// A state that was turned down may have moved the system.
	w.system.seek(0)
	first := newElimination(w.system)
	first.kernel = gf2.NewKernel(w.system.Unknowns(), w.workers())
	return first, nil
}

// saveTo saves the state, unless the saver has it already.
func (s *elimination) saveTo(to saver) {
	if s.changed {
		to.save(eliminationFormat, s.write)
		s.changed = false
	}
}

func (s *elimination) write(w io.Writer) error {
	chance, err := s.chance.MarshalBinary()
	if err != nil {
		return err
	}
	err = writeValues(w, s.tally, s.round.position(), chance, uint32(len(s.round.left)), s.round.left)
	if err != nil {
		return err
	}
	return s.kernel.Save(w)
}

var errNoElimination = errors.New("it holds no state of this system")

// read takes the state that write wrote, for a function of n variables.
func (s *elimination) read(r io.Reader, n int, o gf2.Options) error {
	// The generator's present state gives the room for the saved one.
	chance, err := s.chance.MarshalBinary()
	if err != nil {
		return err
	}
	var position uint64
	var left uint32
	if err := readValues(r, &s.tally, &position, chance, &left); err != nil {
		return err
	}

	unknowns := s.round.Unknowns()
	isSound := s.Phase <= inRound && s.Products >= 0 && s.Wasted >= 0 && int64(left) <= int64(2*unknowns+gf2.Side)
	if !isSound || !s.round.seek(position) || s.chance.UnmarshalBinary(chance) != nil {
		return errNoElimination
	}

	s.round.left = make([]uint32, left)
	if err := readValues(r, s.round.left); err != nil {
		return err
	}
	for _, point := range s.round.left {
		if point>>n != 0 {
			return errNoElimination
		}
	}

	s.kernel, err = gf2.Load(r, unknowns, o)
	return err
}

// position implements checkable.
func (s *annihilators) position() uint64 { return uint64(s.next) }

// seek implements checkable.
func (s *annihilators) seek(position uint64) bool {
	if position > 1<<s.f.N() {
		return false
	}
	s.next = uint32(position)
	return true
}

// position implements checkable. Fewer than 64 of a word's equations are taken, or it would be the next word.
func (s *products) position() uint64 { return uint64(64*s.word + s.taken) }

// seek implements checkable.
func (s *products) seek(position uint64) bool {
	if position > 64*uint64(len(s.f.Words())) {
		return false
	}
	word := int(position / 64)
	taken := int(position % 64)
	if taken > s.equationsIn(word) {
		return false
	}
	s.word = word
	s.taken = taken
	return true
}
