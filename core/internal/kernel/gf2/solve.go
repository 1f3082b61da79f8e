package gf2

import (
	"context"
	"errors"
	"sync/atomic"
)

// A System is a homogeneous linear system that gives its equations in batches.
//
// It is solved fastest when early equations involve only early unknowns. The
// cost of a batch is (unknowns eliminated) × (unknowns met but still free), and
// whenever none is free, all those met so far are zero and are forgotten.
type System interface {
	// Unknowns returns the number of unknowns.
	Unknowns() int

	// Next moves to the next batch, of at most Side equations, and returns how
	// many of the first unknowns it may involve. It may skip equations that
	// involve none from unknown first on. ok is false when no batch is left.
	Next(first int) (reach int, ok bool)

	// Fill gives the batch's coefficients of the unknowns first..reach−1. Bit i
	// of row(u), which starts as zero, is the coefficient of u in equation i.
	// It may be called for several ranges at once.
	Fill(first, reach int, row func(unknown int) *Row)
}

// Options bound and follow the work of Solve.
type Options struct {
	// Workers is the most goroutines that work at once.
	Workers int
	// MaxBytes bounds the basis, unless it is zero.
	MaxBytes int64
	// Progress, unless nil, is told the bit products spent so far.
	Progress func(products float64)
	// Enough, unless nil, is told of each batch. If it returns true, the later equations are left
	// out, so the basis may span more than the solutions.
	Enough func(Effort) bool
}

// An Effort is what one batch took and gave.
type Effort struct {
	// Unknowns is the number whose coefficients were asked for. It is zero if all were known to be zero.
	Unknowns int
	// Products is the number of bit products.
	Products float64
	// Pivots is by how much the dimension fell.
	Pivots int
}

// ErrTooLarge is the error of a system whose basis outgrew Options.MaxBytes.
var ErrTooLarge = errors.New("the system outgrew its memory")

// Bytes is the memory that Solve needs with so many unknowns free and eliminated.
func Bytes(free, eliminated float64) float64 {
	// Each side has room for blocks that are partly filled, and for those of the current batch.
	const spare = 3
	return (free/Side + spare) * (eliminated/Side + spare) * blockBytes
}

// outgrows reports whether the basis needs more than the limit, of which zero is none.
func (k *Kernel) outgrows(maxBytes int64) bool {
	return maxBytes > 0 && Bytes(float64(k.Dimension()), float64(len(k.eliminated))) > float64(maxBytes)
}

// Solve returns a basis of the system's solutions.
//
// It keeps a basis of the solutions so far. For each batch it evaluates the equations
// on that basis, and then combines the vectors so that all of those values are zero.
func Solve(ctx context.Context, s System, o Options) (*Kernel, error) {
	k := NewKernel(s.Unknowns(), o.Workers)
	if err := k.Narrow(ctx, s, o); err != nil {
		return nil, err
	}
	return k, nil
}

// Narrow keeps the solutions that also solve a system in the same unknowns. It ignores Options.Workers.
// If it returns the context's error, it has stopped between two batches, and may be called again.
func (k *Kernel) Narrow(ctx context.Context, s System, o Options) error {
	unknowns := s.Unknowns()

	var products float64
	for k.first < unknowns {
		if err := ctx.Err(); err != nil {
			return err
		}
		reach, ok := s.Next(k.first)
		if !ok {
			break
		}
		k.meet(reach)

		if k.outgrows(o.MaxBytes) {
			return ErrTooLarge
		}

		free := k.Dimension()
		eliminated := len(k.eliminated)
		if free > 0 {
			k.evaluate(s)
			k.eliminate()
		}

		// Each of the two steps passes over the whole basis for Side equations.
		effort := Effort{
			Unknowns: free + eliminated,
			Products: 2 * Side * float64(free) * float64(eliminated),
			Pivots:   free - k.Dimension(),
		}
		products += effort.Products
		if o.Progress != nil {
			o.Progress(products)
		}
		if o.Enough != nil && o.Enough(effort) {
			break
		}
	}

	// The unknowns that no equation has reached are free.
	k.meet(unknowns)
	return nil
}

// evaluate sets each band's residue for the system's current batch. An equation's value on
// a vector is its coefficient of the vector's free unknown, which fill puts in place, plus the
// product of the stored values with its coefficients of the eliminated unknowns.
func (k *Kernel) evaluate(s System) {
	coefficients := k.fill(s)
	k.eachBand(func(m *multiplier, b *band, rows span) {
		for j, values := range b.values {
			if values == nil || coefficients[j] == nil {
				continue
			}
			depth := wordsFor(len(k.eliminated) - j*Side)
			m.mulAdd(need(&b.residue), values, coefficients[j], rows, depth)
		}
	})
	release(coefficients)
}

// fill gets the current batch from the system. It makes the free unknowns' coefficients the
// bands' residues, and returns those of the eliminated ones, in the order of their columns.
func (k *Kernel) fill(s System) []*block {
	// There is a slot for each block of columns, and after those one for each band.
	width := k.width()
	live := k.liveBands()
	slots := make([]slot, width+live.to-live.from)
	firstBand := live.from
	row := func(unknown int) *Row {
		place := int(k.place[unknown])
		if place < 0 {
			column := ^place
			return &slots[column/Side].need()[column%Side]
		}
		return &slots[width+place/Side-firstBand].need()[place%Side]
	}

	parts := 1
	if k.crew.Workers > 1 && len(slots) >= worthWaking {
		// The work is uneven, so several parts for each worker share it better.
		parts = 3 * k.crew.Workers
	}
	count := k.tail - k.first
	k.parallel(parts, 2*len(slots), func(part int) {
		from := k.first + part*count/parts
		to := k.first + (part+1)*count/parts
		s.Fill(from, to, row)
	})

	coefficients := make([]*block, width)
	for j := range coefficients {
		coefficients[j] = slots[j].Load()
	}
	for i := live.from; i < live.to; i++ {
		k.bands[i].residue = slots[width+i-firstBand].Load()
	}
	return coefficients
}

// A slot holds a block that several workers may ask for at once, or nil until one does.
type slot struct{ atomic.Pointer[block] }

// need returns the slot's block, after putting a zero block there if it is empty.
func (s *slot) need() *block {
	if s.Load() == nil {
		s.CompareAndSwap(nil, newBlock())
	}
	return s.Load()
}
