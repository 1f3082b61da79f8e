package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/sys/strictjson"
	"polarsearch/host/internal/sys/version"
)

// A Header holds what is fixed when a run begins.
type Header struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Shard   Shard  `json:"shard,omitzero"`
	// Config is the resolved config as it was then.
	Config string        `json:"config"`
	Frames []family.Spec `json:"frames"`
	// Start is the member that the walkers begin from, if any.
	Start *family.Candidate `json:"start,omitempty"`
	// TimeIsFlag is set if the config's time came from --time, for want of any other end.
	TimeIsFlag bool `json:"time_is_flag,omitempty"`
}

// A Plan is a header with its config and its frames, ready for use.
type Plan struct {
	Header Header
	Config *config.Config
	Frames *family.List
	// Texts holds those that the config names, by their names. A plan that was read
	// has none, as its frames say all, and takes them from the folder dir when they are wanted.
	Texts map[string]string
	dir   string
}

// ReadPlan reads the header of a run, or of one shard.
func ReadPlan(dir string) (*Plan, error) {
	p, err := readHeader(filepath.Join(dir, HeaderFile))
	if err != nil {
		return nil, err
	}
	tables, err := p.readTables(dir)
	if err != nil {
		return nil, err
	}
	p.dir = dir
	p.Frames = tables.NewList(p.Header.Frames)
	return p, nil
}

// readHeader returns a plan without its Frames, which is enough to compare it with another.
func readHeader(path string) (*Plan, error) {
	p := &Plan{}
	err := readJSON(path, &p.Header, strictjson.Decode)
	if err != nil {
		return nil, err
	}

	p.Config, err = config.Parse(path, []byte(p.Header.Config))
	if err != nil {
		return nil, err
	}

	hasOtherSize := func(s family.Spec) bool { return s.Variables() != p.Config.N }
	if len(p.Header.Frames) == 0 || slices.ContainsFunc(p.Header.Frames, hasOtherSize) {
		return nil, fmt.Errorf("%s: it is damaged: its frames do not fit its config", path)
	}
	return p, nil
}

// stampedHeader returns the header with this release's versions.
func (p *Plan) stampedHeader() Header {
	header := p.Header
	header.Format = version.Format
	header.Version = version.Version
	return header
}

// encode returns the header's file. It has one frame on a line, as there may be many, and long ones.
func (h Header) encode() ([]byte, error) {
	var lines [][]byte
	for _, spec := range h.Frames {
		line, err := json.Marshal(spec)
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	frames := fmt.Appendf(nil, "\n  \"frames\": [\n    %s\n  ]", bytes.Join(lines, []byte(",\n    ")))

	h.Frames = nil
	rest, err := JSON(h)
	if err != nil {
		return nil, err
	}
	before, after, _ := bytes.Cut(rest, []byte(`"frames": null`))
	return slices.Concat(bytes.TrimRight(before, " \n"), frames, after), nil
}

// SameSearch reports whether two plans give the same walkers.
func (p *Plan) SameSearch(other *Plan) bool {
	return sameStart(p.Header.Start, other.Header.Start) &&
		slices.Equal(p.Header.Frames, other.Header.Frames) &&
		p.Config.SameSearch(other.Config)
}

func sameStart(a, b *family.Candidate) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Frame == b.Frame && a.Points.Equal(b.Points)
}
