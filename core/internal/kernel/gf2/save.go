package gf2

import (
	"encoding/binary"
	"errors"
	"io"
)

// A saved Kernel is, with all numbers little-endian:
//
//   - its extent;
//   - the unknown of each column, and then of each row in the queue, as 32 bits each;
//   - for each band in the queue, and each block of columns, a byte that is 0 for a block
//     that was never made, or else 1 and the band's rows that are in the queue.
//
// Stored checkpoints hold these bytes, so whoever saves them must give a change a new version.

// An extent holds the counts that fix the shape of a Kernel.
type extent struct{ Unknowns, First, Head, Tail uint32 }

// rowBytes is the size of a Row.
const rowBytes = Side / 8

var errNoKernel = errors.New("it holds no basis of this system")

// Save writes the basis. It may be called while Narrow is not running, or from Options.Enough.
func (k *Kernel) Save(w io.Writer) error {
	size := extent{Unknowns: uint32(len(k.owner)), First: uint32(k.first), Head: uint32(k.head), Tail: uint32(k.tail)}
	for _, part := range []any{size, k.eliminated, k.owner[k.head:k.tail]} {
		if err := binary.Write(w, binary.LittleEndian, part); err != nil {
			return err
		}
	}

	buffer := make([]byte, 0, 1+blockBytes)
	live := k.liveBands()
	for i := live.from; i < live.to; i++ {
		for j := range k.width() {
			if _, err := w.Write(k.bands[i].appendBlock(buffer, j, k.liveRows(i))); err != nil {
				return err
			}
		}
	}
	return nil
}

// appendBlock appends the saved form of some rows of block j.
func (b *band) appendBlock(data []byte, j int, rows span) []byte {
	if j >= len(b.values) || b.values[j] == nil {
		return append(data, 0)
	}

	data = append(data, 1)
	for r := rows.from; r < rows.to; r++ {
		for _, word := range &b.values[j][r] {
			data = binary.LittleEndian.AppendUint64(data, word)
		}
	}
	return data
}

// Load reads what Save wrote for a system with so many unknowns, and no byte more. It makes sure that
// the bytes are some basis, but cannot tell whether they are the right one. If the basis is
// larger than Options.MaxBytes, the error is ErrTooLarge.
func Load(r io.Reader, unknowns int, o Options) (*Kernel, error) {
	var size extent
	if err := binary.Read(r, binary.LittleEndian, &size); err != nil {
		return nil, err
	}
	inOrder := size.First <= size.Head && size.Head <= size.Tail && size.Tail <= size.Unknowns
	if !inOrder || size.Unknowns != uint32(unknowns) {
		return nil, errNoKernel
	}

	k := NewKernel(unknowns, o.Workers)
	k.first = int(size.First)
	k.head = int(size.Head)
	k.tail = int(size.Tail)
	if err := k.loadPlaces(r); err != nil {
		return nil, err
	}
	if k.outgrows(o.MaxBytes) {
		return nil, ErrTooLarge
	}

	buffer := make([]byte, blockBytes)
	live := k.liveBands()
	for i := live.from; i < live.to; i++ {
		if err := k.loadBand(r, i, buffer); err != nil {
			return nil, err
		}
	}
	return k, nil
}

// loadPlaces reads the unknowns of the columns and rows. Each unknown from first to tail must be there once.
func (k *Kernel) loadPlaces(r io.Reader) error {
	listed := make([]int32, k.tail-k.first)
	if err := binary.Read(r, binary.LittleEndian, listed); err != nil {
		return err
	}
	seen := make([]bool, k.tail)
	for _, unknown := range listed {
		if int(unknown) < k.first || int(unknown) >= k.tail || seen[unknown] {
			return errNoKernel
		}
		seen[unknown] = true
	}

	columns := k.head - k.first
	k.eliminated = listed[:columns]
	for column, unknown := range k.eliminated {
		k.place[unknown] = ^int32(column)
	}

	copy(k.owner[k.head:], listed[columns:])
	for row := k.head; row < k.tail; row++ {
		k.place[k.owner[row]] = int32(row)
	}
	return nil
}

// loadBand reads the blocks of band i. The buffer has room for one.
func (k *Kernel) loadBand(r io.Reader, i int, buffer []byte) error {
	rows := k.liveRows(i)
	k.bands[i].grow(k.width())

	for j := range k.width() {
		if _, err := io.ReadFull(r, buffer[:1]); err != nil {
			return err
		}
		if buffer[0] == 0 {
			continue
		}
		if buffer[0] != 1 {
			return errNoKernel
		}

		data := buffer[:(rows.to-rows.from)*rowBytes]
		if _, err := io.ReadFull(r, data); err != nil {
			return err
		}
		columns := min(len(k.eliminated)-j*Side, Side)
		if !decodeRows(need(&k.bands[i].values[j])[rows.from:rows.to], data, columns) {
			return errNoKernel
		}
	}
	return nil
}

// decodeRows fills the rows from their saved form, and reports whether they are zero past the given columns.
func decodeRows(rows []Row, data []byte, columns int) bool {
	var used Row
	for r := range rows {
		saved := data[r*rowBytes:][:rowBytes]
		for w := range words {
			word := binary.LittleEndian.Uint64(saved[8*w:])
			rows[r][w] = word
			used[w] |= word
		}
	}

	for w, word := range used {
		if word>>max(columns-64*w, 0) != 0 {
			return false
		}
	}
	return true
}
