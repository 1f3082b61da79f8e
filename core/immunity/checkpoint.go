package immunity

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"polarsearch/core/boolfn"
)

// A Checkpoint keeps the work on linear systems: the answer of each that is finished, and the state
// of the solver of each that is not. A system's name tells n, the function and the question, as in
// "n16-HASH-annihilator-d7", and a solver's name is lowercase letters. Calls for different systems may overlap.
//
// A witness that is recalled is checked again, but that there is none is taken on the Checkpoint's word.
// So it must give back exactly the bytes that were written under the same names, or nothing.
//
// No method returns an error. The computation goes on without what could not be read or written,
// and it is for the Checkpoint to tell the user. What write or read failed on is not to be kept.
type Checkpoint interface {
	// Recall is the first call for a system. It calls read with the system's answer,
	// if it has one, and reports whether read took it.
	Recall(system string, read func(io.Reader) error) bool
	// Finish may keep a system's answer, and drops the states of its solvers.
	Finish(system string, write func(io.Writer) error)

	// Load calls read with a solver's latest state, if it has one, and reports whether read took it.
	Load(system, solver string, read func(io.Reader) error) bool
	// Save keeps a solver's state, in place of its earlier one.
	Save(system, solver string, write func(io.Writer) error)
	// Due reports whether it is time to save. It is called often. A solver also saves when its context ends.
	Due(system string) bool
}

// A format names what wrote some bytes. Its version must change whenever their layout or meaning does.
type format struct {
	name    string
	version uint32
}

var answerFormat = format{name: "answer", version: 1}

// writer returns a function that writes the version, and then calls write.
func (f format) writer(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		if err := writeValues(w, f.version); err != nil {
			return err
		}
		return write(w)
	}
}

// reader returns a function that calls read only if the version is this one.
func (f format) reader(read func(io.Reader) error) func(io.Reader) error {
	return func(r io.Reader) error {
		var version uint32
		if err := readValues(r, &version); err != nil {
			return err
		}
		if version != f.version {
			return fmt.Errorf("its %s has version %d, and this program reads version %d", f.name, version, f.version)
		}
		return read(r)
	}
}

// writeValues writes numbers, and slices and structs of them, little-endian.
func writeValues(w io.Writer, values ...any) error {
	for _, value := range values {
		if err := binary.Write(w, binary.LittleEndian, value); err != nil {
			return err
		}
	}
	return nil
}

// readValues reads what writeValues wrote, into pointers and into slices of the right length.
func readValues(r io.Reader, values ...any) error {
	for _, value := range values {
		if err := binary.Read(r, binary.LittleEndian, value); err != nil {
			return err
		}
	}
	return nil
}

// A saver is one system's place in a Checkpoint. The zero saver has nothing, and keeps nothing.
type saver struct {
	checkpoint Checkpoint
	system     string
}

// saverFor returns the place of the system that asks a question about f.
func (o Options) saverFor(f *boolfn.Func, question string) saver {
	if o.Checkpoint == nil {
		return saver{}
	}

	const wordsAtOnce = 1 << 12
	hash := sha256.New()
	for words := range slices.Chunk(f.Words(), wordsAtOnce) {
		// Writing to a hash never fails.
		_ = writeValues(hash, words)
	}

	// Half of the hash keeps file names short, and still no two functions will share it.
	name := fmt.Sprintf("n%d-%x-%s", f.N(), hash.Sum(nil)[:sha256.Size/2], question)
	return saver{checkpoint: o.Checkpoint, system: name}
}

// name returns the pair as a part of a system's name.
func (p pair) name() string {
	switch {
	case p.d == zeroDegree:
		return fmt.Sprintf("annihilator-d%d", p.e)
	case p.noConstant:
		return fmt.Sprintf("multiplier-e%d-d%d-no-constant", p.e, p.d)
	}
	return fmt.Sprintf("multiplier-e%d-d%d", p.e, p.d)
}

// load calls read with the solver's state, if there is one, and reports whether read took it.
func (s saver) load(solver format, read func(io.Reader) error) bool {
	return s.checkpoint != nil && s.checkpoint.Load(s.system, solver.name, solver.reader(read))
}

// due reports whether it is time to save.
func (s saver) due() bool { return s.checkpoint != nil && s.checkpoint.Due(s.system) }

// save keeps the solver's state.
func (s saver) save(solver format, write func(io.Writer) error) {
	if s.checkpoint != nil {
		s.checkpoint.Save(s.system, solver.name, solver.writer(write))
	}
}

// answer returns the witness for a pair, or nil if there is none. It recalls that if it can,
// and otherwise keeps what solve returns.
func (o Options) answer(
	f *boolfn.Func, wanted pair, step string, solve func(saver) (*boolfn.Func, error),
) (*boolfn.Func, error) {
	if o.Checkpoint == nil {
		return solve(saver{})
	}
	s := o.saverFor(f, wanted.name())

	var recalled *boolfn.Func
	read := func(r io.Reader) (err error) {
		recalled, err = readAnswer(r, f, wanted)
		return err
	}
	if o.Checkpoint.Recall(s.system, answerFormat.reader(read)) {
		if o.Progress != nil {
			o.Progress(step, 1)
		}
		return recalled, nil
	}

	g, err := solve(s)
	if err != nil {
		return nil, err
	}
	o.Checkpoint.Finish(s.system, answerFormat.writer(func(w io.Writer) error { return writeAnswer(w, g) }))
	return g, nil
}

// An answer is one of these bytes, and after the second the witness's table. Neither
// is zero, so that a stretch of zeros is no answer.
const (
	noWitness  byte = 'N'
	hasWitness byte = 'W'
)

func writeAnswer(w io.Writer, g *boolfn.Func) error {
	if g == nil {
		return writeValues(w, noWitness)
	}
	return writeValues(w, hasWitness, g.Words())
}

// readAnswer returns the witness of a saved answer, after checking it against f, or nil if the answer is none.
func readAnswer(r io.Reader, f *boolfn.Func, wanted pair) (*boolfn.Func, error) {
	var kind byte
	if err := readValues(r, &kind); err != nil {
		return nil, err
	}
	if kind == noWitness {
		return nil, nil
	}
	if kind != hasWitness {
		return nil, errors.New("it holds no answer")
	}

	g := boolfn.New(f.N())
	if err := readValues(r, g.Words()); err != nil {
		return nil, err
	}
	if !wanted.isMetBy(f, g) {
		return nil, errors.New("its witness does not hold for this function")
	}
	return g, nil
}

// isMetBy reports whether a table that came from outside is a witness for the pair.
func (p pair) isMetBy(f, g *boolfn.Func) bool {
	if checkFunction(g) != nil {
		return false
	}
	if p.noConstant && g.At(0) == 1 {
		return false
	}
	_, err := checkWitness(f, g, p.e, p.d)
	return err == nil
}
