package protocol

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"google.golang.org/protobuf/proto"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
)

// maxObstructions bounds those of a task in bytes, so that a request has room for them beside a state and tables.
const maxObstructions = 20 << 20

// WithTables returns a copy of the task that carries the tables of its frames, and the obstructions
// that they know. That copy is for Prepare and for [Play]; a round's request takes the task without them.
func (t *Task) WithTables(tables family.Tables) (*Task, error) {
	if t == nil {
		return nil, errors.New("there is no task")
	}

	full := proto.CloneOf(t)
	for _, name := range tables.Names() {
		f := tables.Get(name)
		var bits []byte
		for _, word := range f.Words() {
			bits = binary.LittleEndian.AppendUint64(bits, word)
		}
		full.Tables = append(full.Tables, &Table{Name: name, Bits: bits[:(1<<f.N()+7)/8]})
	}

	packed, err := tables.PackObstructions(maxObstructions)
	full.Obstructions = packed
	return full, err
}

// DecodeTables returns the tables that the task carries, after holding each to its name.
func (t *Task) DecodeTables() (family.Tables, error) {
	var functions []*boolfn.Func
	for _, table := range t.GetTables() {
		f, err := table.decode()
		if err != nil {
			return family.Tables{}, fmt.Errorf("the table %.64q is damaged: %w", table.GetName(), err)
		}
		functions = append(functions, f)
	}

	tables := family.NewTables(functions...)
	return tables, tables.UnpackObstructions(t.GetObstructions())
}

func (t *Table) decode() (*boolfn.Func, error) {
	n := family.MinN
	for n < family.MaxN && 1<<n < 8*len(t.GetBits()) {
		n++
	}
	if 1<<n != 8*len(t.GetBits()) {
		const cause = "no function of %d to %d variables has %d bytes"
		return nil, fmt.Errorf(cause, family.MinN, family.MaxN, len(t.GetBits()))
	}

	f := boolfn.New(n)
	for i, b := range t.GetBits() {
		f.Words()[i/8] |= uint64(b) << (8 * (i % 8))
	}
	if family.TableName(f) != t.GetName() {
		return nil, errors.New("its name is not its SHA-256")
	}
	return f, nil
}

// Play asks a plugin for a round. If the plugin lacks the tables or the frames, it asks again with the task that carries them.
func Play(ctx context.Context, client StrategyClient, request *RoundRequest, withTables *Task) (*RoundReply, error) {
	if client == nil || request == nil {
		return nil, errors.New("a round needs a client and a request")
	}
	reply, err := client.Round(ctx, request)
	if err != nil || !reply.GetNeedsTables() {
		return reply, err
	}

	again := proto.CloneOf(request)
	again.Task = withTables
	reply, err = client.Round(ctx, again)
	if reply.GetNeedsTables() {
		return nil, errors.New("it asked for tables although it was sent all that there are")
	}
	return reply, err
}
