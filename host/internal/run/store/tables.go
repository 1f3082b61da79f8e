package store

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/sys/disk"
	"polarsearch/host/internal/sys/text"
	"polarsearch/host/internal/sys/version"
)

// This file keeps the user's own functions with a run. A frame names each by its hash,
// and no table is taken from a file or a result unless it has that hash.

// tableNames lists the tables that the plan's config and frames name, each once.
func (p *Plan) tableNames() []string {
	var names []string
	for _, source := range p.Config.Sources {
		if !source.IsText {
			names = append(names, source.SHA256)
		}
	}
	for _, spec := range p.Header.Frames {
		names = append(names, spec.Tables()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// HasTables reports whether the run rests on functions or frames that the user has given.
func (p *Plan) HasTables() bool { return len(p.Config.Sources) > 0 }

// BegunWithTables returns the plan of a shard that has begun in dir and holds its tables there, or else nil.
func BegunWithTables(dir string, shard Shard) (*Plan, error) {
	if !shard.Split() || !Exists(shard.Path(dir), HeaderFile) {
		return nil, nil
	}
	plan, err := ReadPlan(shard.Path(dir))
	if err != nil || !plan.HasTables() {
		return nil, err
	}
	return plan, nil
}

// readTables reads those of a plan from its folder.
func (p *Plan) readTables(dir string) (family.Tables, error) {
	var functions []*boolfn.Func
	for _, name := range p.tableNames() {
		if !config.IsTableName(name) {
			const fault = "%s: it is damaged: %.70q is not the SHA-256 of a table"
			return family.Tables{}, fmt.Errorf(fault, filepath.Join(dir, HeaderFile), name)
		}

		f, err := readTable(filepath.Join(dir, config.TableFile(name)), name)
		if err != nil {
			const advice = "The run cannot do without this table. Restore it from another shard's folder, " +
				`from the key "tables" of a result, or from your own file with ` + "`search eval FILE --format hex`"
			return family.Tables{}, fmt.Errorf("%w\n%s", err, advice)
		}
		functions = append(functions, f)
	}
	return family.NewTables(functions...), nil
}

func readTable(path, name string) (*boolfn.Func, error) {
	data, err := text.ReadFile(path, maxTableFile)
	if err != nil {
		return nil, err
	}
	digits := bytes.ToLower(bytes.Join(bytes.Fields(data), nil))

	f, err := parseTable(string(digits), name)
	return f, text.PathError(path, err)
}

// parseTable returns the function in some hex, if that is the one with the given name.
func parseTable(hex, name string) (*boolfn.Func, error) {
	f, err := boolfn.ParseHex(hex)
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	if actual := family.TableName(f); actual != name {
		return nil, fmt.Errorf("it is damaged, or holds another function: its SHA-256 is %s, not %.64s", actual, name)
	}
	return f, nil
}

// WriteTables writes into a folder the files that the plan's resolved config names.
func (p *Plan) WriteTables(dir string) error {
	for _, name := range p.tableNames() {
		hex := p.Frames.Tables().Get(name).Hex()
		err := disk.Replace(filepath.Join(dir, config.TableFile(name)), []byte(hex+"\n"))
		if err != nil {
			return err
		}
	}

	err := p.writeTexts(dir)
	if err != nil {
		return err
	}

	name, content, err := p.startFile()
	if err != nil || name == "" {
		return err
	}
	return disk.Replace(filepath.Join(dir, name), content)
}

// startFile returns the copy of its start that a run with tables keeps. The name is empty if there is none.
func (p *Plan) startFile() (name string, content []byte, err error) {
	start := p.Header.Start
	if start == nil || !p.HasTables() {
		return "", nil, nil
	}
	frame, err := p.Frames.Member(*start)
	if err != nil {
		return "", nil, fmt.Errorf("%s: its start is damaged: %w", HeaderFile, err)
	}

	// These are the keys of a result that a start needs. It claims nothing, so it has no criteria.
	content, err = JSON(map[string]any{
		"format": version.Format,
		"frame":  frame.Spec(),
		"points": start.Points,
		"hex":    frame.Func(start.Points).Hex(),
		"tables": TablesOf(frame),
	})
	return fmt.Sprintf("start-%.16s.json", checksum(content)), content, err
}

// ResolvedConfig returns the config as the run's folder has it.
func (p *Plan) ResolvedConfig() (string, error) {
	start, _, err := p.startFile()
	if err != nil {
		return "", err
	}

	resolved := *p.Config
	if start != "" {
		resolved.Start = start
	}
	return resolved.TOML()
}

func (p *Plan) writeConfig(dir string) error {
	resolved, err := p.ResolvedConfig()
	if err != nil {
		return err
	}
	return disk.Replace(filepath.Join(dir, ConfigFile), []byte(resolved))
}

// WriteSubmitted copies the config and the tables of a job into the folder that its shards will share,
// and returns the path of that config. The tasks may begin long after the user's files have changed.
func (p *Plan) WriteSubmitted(dir string) (string, error) {
	dir = filepath.Join(dir, submittedFolder)
	err := os.MkdirAll(dir, 0o777)
	if err != nil {
		return "", text.PathError(dir, err)
	}
	err = p.WriteTables(dir)
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, ConfigFile), p.writeConfig(dir)
}

// TablesOf returns the tables of a frame as a result holds them, or nil if it has none.
func TablesOf(frame *family.Frame) map[string]string {
	names := frame.Spec().Tables()
	if len(names) == 0 {
		return nil
	}

	tables := map[string]string{}
	for _, name := range names {
		tables[name] = frame.Tables().Get(name).Hex()
	}
	return tables
}

// ParseTables returns the tables that a result holds, which must be those that its frame names.
func (r *Result) ParseTables() (family.Tables, error) {
	var functions []*boolfn.Func
	for _, name := range slices.Sorted(maps.Keys(r.Tables)) {
		if !slices.Contains(r.Frame.Tables(), name) {
			return family.Tables{}, fmt.Errorf("tables: its frame names no table %.70q", name)
		}
		f, err := parseTable(r.Tables[name], name)
		if err != nil {
			return family.Tables{}, fmt.Errorf("tables: %w", err)
		}
		functions = append(functions, f)
	}
	return family.NewTables(functions...), nil
}
