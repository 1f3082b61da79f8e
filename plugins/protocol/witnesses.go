package protocol

import (
	"context"

	"polarsearch/core/family"
)

// maxWitnesses is the most refusals of a round that the host finds a witness for, as each takes a second check.
const maxWitnesses = 8

// NewWitness encodes a witness. Nil stays nil.
func NewWitness(w *family.Witness) *Witness {
	if w == nil {
		return nil
	}
	return &Witness{
		Frame:       narrow(w.Frame),
		Annihilates: w.Annihilates,
		Degree:      narrow(w.Degree),
		Functions:   w.Functions,
		Changed:     w.Changed,
	}
}

// Decode returns the witness. Nil stays nil.
func (w *Witness) Decode() *family.Witness {
	if w == nil {
		return nil
	}
	return &family.Witness{
		Frame:       int(w.GetFrame()),
		Annihilates: w.GetAnnihilates(),
		Degree:      int(w.GetDegree()),
		Functions:   w.GetFunctions(),
		Changed:     w.GetChanged(),
	}
}

// Explain gives witnesses to the verdicts that are refusals, or to an even sample of eight of them.
// find returns that of candidate i, or nil if it has none.
func Explain(ctx context.Context, verdicts []*Verdict, find func(i int) (*family.Witness, error)) error {
	var refused []int
	for i, v := range verdicts {
		if v.GetRefusal() != "" {
			refused = append(refused, i)
		}
	}

	// Neighbours in a reply are often neighbours in the walk, and have the same witness.
	count := min(len(refused), maxWitnesses)
	for k := range count {
		if err := ctx.Err(); err != nil {
			return err
		}
		i := refused[k*len(refused)/count]
		witness, err := find(i)
		if err != nil {
			return err
		}
		verdicts[i].Witness = NewWitness(witness)
	}
	return nil
}
