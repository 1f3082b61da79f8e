package gf2

import (
	"context"
	"errors"
	"iter"
	"math/bits"
	"sync/atomic"
)

// A System is a homogeneous linear system that gives its equations in batches.
//
// It is solved fastest when early equations involve only early unknowns. The
// cost of a batch is (unknowns eliminated) × (unknowns met but still free), and
// whenever none is free, all those met so far are zero and are forgotten.
type System interface {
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
	Workers int
	// MaxBytes bounds the basis, unless it is zero.
	MaxBytes int64
	// Progress, unless nil, is told the bit products spent so far.
	Progress func(products float64)
}

// ErrTooLarge is the error of a system whose basis outgrew Options.MaxBytes.
var ErrTooLarge = errors.New("the system outgrew its memory")

// Bytes is the memory that Solve needs with so many unknowns free and eliminated.
func Bytes(free, eliminated float64) float64 {
	return (free/Side + 3) * (eliminated/Side + 3) * blockBytes
}

// A Kernel is a basis of the solutions of the equations seen so far.
//
// Each vector belongs to one free unknown: it is 1 there and 0 at the other free
// unknowns, so only its values at the eliminated unknowns are stored, as a row.
// The rows form a queue, head..tail−1, in bands of Side.
type Kernel struct {
	first      int     // the unknowns before this one are zero
	head, tail int     // tail is also the number of unknowns met
	owner      []int32 // the free unknown of each row
	eliminated []int32 // the unknown of each column
	place      []int32 // each unknown's row, or ^column
	bands      []band
	crew
}

// A band is Side rows of the basis, with what the current batch does to them.
type band struct {
	values []*block
	// residue holds the values of the batch's equations on each vector, and
	// factors the multiples of the batch's pivot vectors that cancel them.
	residue, factors *block
	panels           int // how many of the batch's panels have been applied
}

// Solve returns a basis of the system's solutions.
func Solve(ctx context.Context, s System, o Options) (*Kernel, error) {
	n := s.Unknowns()
	k := &Kernel{owner: make([]int32, n), place: make([]int32, n), bands: make([]band, n/Side+1), crew: crew{workers: o.Workers}}
	var products float64
	for k.first < n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		reach, ok := s.Next(k.first)
		if !ok {
			break
		}
		k.meet(reach)
		free, eliminated := float64(k.Dimension()), float64(len(k.eliminated))
		if o.MaxBytes > 0 && Bytes(free, eliminated) > float64(o.MaxBytes) {
			return nil, ErrTooLarge
		}
		if k.Dimension() > 0 {
			k.evaluate(s)
			k.eliminate()
		}
		if products += 2 * Side * free * eliminated; o.Progress != nil {
			o.Progress(products)
		}
	}
	k.meet(n)
	return k, nil
}

// Dimension is the number of vectors in the basis.
func (k *Kernel) Dimension() int { return k.tail - k.head }

// Support yields the unknowns that are 1 in vector i of the basis.
func (k *Kernel) Support(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		row := k.head + i
		if !yield(int(k.owner[row])) {
			return
		}
		for j, b := range k.bands[row/Side].values {
			for w := 0; b != nil && w < words; w++ {
				for x := b[row%Side][w]; x != 0; x &= x - 1 {
					if !yield(int(k.eliminated[j*Side+w*64+bits.TrailingZeros64(x)])) {
						return
					}
				}
			}
		}
	}
}

// meet frees the unknowns up to reach.
func (k *Kernel) meet(reach int) {
	for ; k.tail < reach; k.tail++ {
		k.owner[k.tail], k.place[k.tail] = int32(k.tail), int32(k.tail)
	}
}

// width is the number of blocks that the eliminated unknowns fill.
func (k *Kernel) width() int { return (len(k.eliminated) + Side - 1) / Side }

// live returns the rows of band i that are in the queue.
func (k *Kernel) live(i int) span {
	return span{max(k.head-i*Side, 0), min(k.tail-i*Side, Side)}
}

// shared returns the block in a slot, after putting a zero block there if it is empty.
func shared(slot *atomic.Pointer[block]) *block {
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, newBlock())
	}
	return slot.Load()
}

// fill gets the current batch from the system. It makes the free unknowns' coefficients the
// bands' residues, and returns those of the eliminated ones, in the order of their columns.
func (k *Kernel) fill(s System) []*block {
	width, firstBand := k.width(), k.head/Side
	slots := make([]atomic.Pointer[block], width+(k.tail-1)/Side+1-firstBand)
	row := func(u int) *Row {
		at := int(k.place[u])
		if at < 0 {
			return &shared(&slots[^at/Side])[^at%Side]
		}
		return &shared(&slots[width+at/Side-firstBand])[at%Side]
	}
	parts, count := 1, k.tail-k.first
	if k.workers > 1 && len(slots) >= worthWaking {
		parts = 3 * k.workers // as the work is uneven
	}
	k.parallel(parts, 2*len(slots), func(_ *multiplier, i int) {
		s.Fill(k.first+i*count/parts, k.first+(i+1)*count/parts, row)
	})
	coefficients := make([]*block, width)
	for i := range slots {
		if i < width {
			coefficients[i] = slots[i].Load()
		} else {
			k.bands[firstBand+i-width].residue = slots[i].Load()
		}
	}
	return coefficients
}

// evaluate sets each band's residue for the system's current batch.
func (k *Kernel) evaluate(s System) {
	coefficients := k.fill(s)
	k.eachBand(func(m *multiplier, b *band, rows span) {
		for j, values := range b.values {
			if values != nil && coefficients[j] != nil {
				depth := min(words, (len(k.eliminated)-j*Side+63)/64)
				m.mulAdd(need(&b.residue), values, coefficients[j], rows, span{0, depth})
			}
		}
	})
	release(coefficients)
}

// eachBand calls fn for every band in the queue, on all workers if that pays.
func (k *Kernel) eachBand(fn func(m *multiplier, b *band, rows span)) {
	from, to := k.head/Side, (k.tail+Side-1)/Side
	k.parallel(to-from, (to-from)*k.width(), func(m *multiplier, i int) {
		fn(m, &k.bands[from+i], k.live(from+i))
	})
}
