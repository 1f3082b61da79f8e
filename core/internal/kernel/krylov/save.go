package krylov

import (
	"encoding/binary"
	"errors"
	"io"
)

// A header begins a saved solver. The heads of the stored vectors follow it, tile by tile.
type header struct {
	Unknowns, Equations, Steps int64
	Levels                     [stored]int32
	Tails                      [stored]tail
}

// tileBytes is the size of one tile of all stored heads.
const tileBytes = stored * 64

// Steps returns the number of products so far.
func (s *Solver) Steps() int { return s.steps }

// Save writes the solver's state.
func (s *Solver) Save(w io.Writer) error {
	h := header{
		Unknowns:  int64(s.system.Unknowns),
		Equations: int64(s.system.Equations),
		Steps:     int64(s.steps),
		Levels:    s.levels,
		Tails:     s.tails,
	}
	if err := binary.Write(w, binary.LittleEndian, &h); err != nil {
		return err
	}

	buffer := make([]byte, 0, tileBytes)
	for i := range s.heads {
		buffer = buffer[:0]
		for _, row := range s.heads[i][:stored] {
			for _, word := range row {
				buffer = binary.LittleEndian.AppendUint64(buffer, word)
			}
		}
		if _, err := w.Write(buffer); err != nil {
			return err
		}
	}
	return nil
}

// Load returns the solver that Save wrote. It cannot tell whether that was for another system of the same size.
func Load(r io.Reader, system System) (*Solver, error) {
	var h header
	if err := binary.Read(r, binary.LittleEndian, &h); err != nil {
		return nil, err
	}
	if err := h.check(system); err != nil {
		return nil, err
	}

	s := New(system)
	s.steps = int(h.Steps)
	s.levels = h.Levels
	s.tails = h.Tails

	buffer := make([]byte, tileBytes)
	for i := range s.heads {
		if _, err := io.ReadFull(r, buffer); err != nil {
			return nil, err
		}
		rest := buffer
		for row := range stored {
			for word := range s.heads[i][row] {
				s.heads[i][row][word] = binary.LittleEndian.Uint64(rest)
				rest = rest[8:]
			}
		}
	}
	return s, nil
}

func (h *header) check(system System) error {
	if h.Unknowns != int64(system.Unknowns) || h.Equations != int64(system.Equations) {
		return errors.New("it is of a system of another size")
	}
	if h.Steps < 0 || h.Steps > int64(stepLimit(system.Unknowns)) {
		return errors.New("its number of steps is impossible")
	}
	for _, level := range h.Levels {
		if level < unused || int64(level) >= h.Steps {
			return errors.New("its levels are impossible")
		}
	}
	return nil
}
