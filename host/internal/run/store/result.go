package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/sys/strictjson"
	"polarsearch/host/internal/sys/text"
)

// maxTableFile bounds a .hex file that is compared with a result.
const maxTableFile = 1 << 27

// A Result is a function with all that is claimed of it: a run's best.json, or a record.
type Result struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	criteria.Report
	// Resiliency is the function's order of resiliency. It is stated if that is at least 1.
	Resiliency *int `json:"resiliency,omitempty"`
	// AbsoluteIndicator is the function's. It is stated if the requirements bound it.
	AbsoluteIndicator *int `json:"absolute_indicator,omitempty"`
	// Optimal is set if enumeration showed that no member of the family that meets
	// the requirements has a higher nonlinearity.
	Optimal bool                `json:"optimal"`
	Require family.Requirements `json:"require"`
	Seed    int64               `json:"seed"`
	Origin  ledger.Origin       `json:"found_by"`
	Modulus string              `json:"modulus"`
	Frame   family.Spec         `json:"frame"`
	Points  family.Choice       `json:"points"`
	// Derivation says how the function is made from the frame and the points. Results of release 0.2.0 and before lack it.
	Derivation *family.Derivation `json:"derivation,omitempty"`
	Hex        string             `json:"hex"`
	// Tables holds the hex of each table that the frame names, so that the result needs no other file.
	Tables map[string]string `json:"tables,omitempty"`
}

// ReadResult reads a best.json or a record.
func ReadResult(path string) (*Result, error) {
	r := &Result{}
	err := readJSON(path, r, strictjson.Decode)
	if err != nil {
		return nil, err
	}
	if r.Hex == "" {
		return nil, fmt.Errorf("%s: it holds no function; name a run's %s, or a record", path, Best.JSON())
	}
	return r, nil
}

// CheckResultKeys returns an error if a result's file has a key that this release does not know.
func CheckResultKeys(path string) error {
	return readJSON(path, new(Result), strictjson.DecodeExactly)
}

// CheckedFrame builds the result's frame. It is an error unless the frame and the points give the result's table.
func (r *Result) CheckedFrame() (*family.Frame, error) {
	err := CheckFrameKeys(r.Frame)
	if err != nil {
		return nil, fmt.Errorf("its frame %w", err)
	}
	tables, err := r.ParseTables()
	if err != nil {
		return nil, err
	}
	frames := tables.NewList([]family.Spec{r.Frame})
	frame, err := frames.Member(family.Candidate{Points: r.Points})
	if err != nil {
		return nil, fmt.Errorf("its frame and points are no member of a family: %w", err)
	}
	if frame.Func(r.Points).Hex() != r.Hex {
		return nil, errors.New("its frame and points give another function than its hex")
	}
	return frame, nil
}

// CheckTable returns an error unless the .hex file at path holds the result's table.
func (r *Result) CheckTable(path string) error {
	table, err := text.ReadFile(path, maxTableFile)
	if err != nil {
		return err
	}
	digits := bytes.Join(bytes.Fields(table), nil)
	if !bytes.EqualFold(digits, []byte(r.Hex)) {
		return fmt.Errorf("%s holds another function", path)
	}
	return nil
}

// HasEnding reports whether a file's name has an ending such as ".hex", in any case.
func HasEnding(path, ending string) bool { return strings.EqualFold(filepath.Ext(path), ending) }

// Beside lists the files that have the name of path but the given ending, in any case. A reader
// takes n8.HEX for a part of the record n8.json, and on some systems so does the file system.
func Beside(path, ending string) []string {
	wanted := strings.TrimSuffix(path, filepath.Ext(path)) + ending
	dir, name := filepath.Split(wanted)

	files, err := os.ReadDir(filepath.Clean(dir))
	if err != nil && Exists(wanted) {
		return []string{wanted} // A folder may let its files be read, and not be listed.
	}

	var found []string
	for _, file := range files {
		if strings.EqualFold(file.Name(), name) {
			found = append(found, dir+file.Name())
		}
	}
	return found
}
