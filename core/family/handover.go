package family

import (
	"bytes"
	"encoding/gob"
	"fmt"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
)

// packedFormat begins what PackObstructions writes. It must change whenever the meaning of the rest does.
const packedFormat = "obstructions 1\n"

// A packedSpace is one space of obstructions of one table.
type packedSpace struct {
	Table  string
	Key    frame.SpaceKey
	Record guard.Record
}

// PackObstructions returns those that the tables know, so that another process need not work them
// out again. It leaves out the spaces that would take it far past the given number of bytes.
func (t Tables) PackObstructions(limit int) ([]byte, error) {
	var spaces []packedSpace
	for name, table := range t.byName {
		for key, space := range table.Spaces() {
			if space.Bytes() <= limit {
				limit -= space.Bytes()
				spaces = append(spaces, packedSpace{Table: name, Key: key, Record: space.Record()})
			}
		}
	}
	if spaces == nil {
		return nil, nil
	}

	packed := bytes.NewBufferString(packedFormat)
	if err := gob.NewEncoder(packed).Encode(spaces); err != nil {
		return nil, err
	}
	return packed.Bytes(), nil
}

// UnpackObstructions takes in what PackObstructions wrote, on the sender's word. It passes over those of
// other tables, and all that a release with another format wrote, since they can be worked out afresh.
func (t Tables) UnpackObstructions(packed []byte) error {
	body, sameFormat := bytes.CutPrefix(packed, []byte(packedFormat))
	if !sameFormat {
		return nil
	}
	var spaces []packedSpace
	if err := gob.NewDecoder(bytes.NewReader(body)).Decode(&spaces); err != nil {
		return fmt.Errorf("the packed obstructions are damaged: %w", err)
	}

	for _, p := range spaces {
		table := t.byName[p.Table]
		if table == nil {
			continue
		}
		space, err := p.Record.Space(table.Func.N())
		if err != nil {
			return err
		}
		table.Keep(p.Key, space)
	}
	return nil
}
