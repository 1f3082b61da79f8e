package config

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"regexp"
	"strings"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/constructions"
)

// A Source says where a function or a text comes from that a family takes. It has a File or a Construct.
// Reading a config opens no such file, since a run that has begun takes its tables from its folder.
type Source struct {
	File string
	// IsText is set if the family reads the file itself.
	IsText bool

	Construct string
	// Settings lacks the number of variables, which is the config's. Best asks for the best generator.
	Settings constructions.Settings
	Best     bool

	// SHA256, unless it is empty, is the name that family.TableName must give the function, or TextName the text.
	SHA256 string
}

// TableFile returns the name of the file that holds a table in a run's folder. It comes from the
// content, so that a run overwrites no file of the user's.
func TableFile(sha256 string) string { return fmt.Sprintf("table-%.16s.hex", sha256) }

// TextName returns the name by which a config knows a text.
func TextName(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// TextFile is TableFile for a text.
func TextFile(name string) string { return fmt.Sprintf("frames-%.16s.jsonl", name) }

// MaxTextBytes bounds a text.
const MaxTextBytes = 256 << 20

var sha256Pattern = regexp.MustCompile(`^[0-9a-f]{64}$`)

// IsTableName reports whether family.TableName could have given a name.
func IsTableName(name string) bool { return sha256Pattern.MatchString(name) }

// Pin ties a key to the table that its source has given. From then on the method TOML
// writes a config for a run's folder, which needs no file but the tables beside it.
func (c *Config) Pin(key, sha256 string) {
	source := c.Sources[key]
	source.SHA256 = sha256
	c.Sources[key] = source
}

// readSource returns false if the key is not given.
func readSource(t *table, key family.Key, dir string) (Source, bool) {
	isText := key.Kind == family.TextKey
	allowed := `a file, as in "mine.hex", or a construction, as in { construct = "carlet-feng" }`
	if isText {
		allowed = `a file, as in "mine.jsonl"`
	}
	if key.Required {
		t.need(key.Name, allowed)
	}

	switch given := t.get(key.Name).(type) {
	case nil:
		return Source{}, false
	case map[string]any:
		inner := t.within(t.prefix+key.Name+".", given)
		return readSourceTable(inner, dir, isText), true
	case string:
		if given != "" {
			return Source{File: resolve(dir, given), IsText: isText}, true
		}
	}
	t.refuse(key.Name, allowed)
	return Source{}, false
}

func readSourceTable(t *table, dir string, isText bool) Source {
	defer t.finish()
	s := Source{SHA256: typed(t, "sha256", "", "64 hex digits in lower case", IsTableName), IsText: isText}

	if isText || t.values["file"] != nil {
		t.need("file", "the path of a file")
		s.File = resolve(dir, t.text("file", ""))
		return s
	}

	t.need("construct", `a construction's name, such as "carlet-feng", or else the key file`)
	s.Construct = t.text("construct", "")
	if s.Construct == "" {
		return s
	}
	chosen, err := constructions.Find(s.Construct)
	if err != nil {
		t.fail("construct", "%v", err)
	}

	s.Settings.Generator = 1
	for _, option := range chosen.Options {
		s.readOption(t, option)
	}
	if s.Best && t.values["generator"] != nil {
		t.fail("best", "it chooses the generator; give only one of the two")
	}
	return s
}

// readOption reads the key that has the name of a flag of `search construct`.
func (s *Source) readOption(t *table, key string) {
	switch key {
	case "generator":
		s.Settings.Generator = t.number(key, 1, 1, math.MaxInt32)
	case "shift":
		s.Settings.Shift = t.number(key, 0, 0, math.MaxInt32)
	case "lambda":
		s.Settings.Lambda = t.integers(key)
	case "variant":
		s.Settings.Variant = t.boolean(key, false)
	case "best":
		s.Best = t.boolean(key, false)
	}
}

// familyTable returns the [family] table with each source as it stands now.
func (c *Config) familyTable() map[string]any {
	values := maps.Clone(c.Family)
	for key, source := range c.Sources {
		if source.SHA256 != "" {
			values[key] = source.pinned(values[key])
		}
	}
	return values
}

// pinned returns the value of a key whose table is known, given the value that the config had.
func (s Source) pinned(given any) inlineTable {
	values := inlineTable{"sha256": s.SHA256}
	switch {
	case s.IsText:
		values["file"] = TextFile(s.SHA256)
		return values
	case s.Construct == "":
		values["file"] = TableFile(s.SHA256)
		return values
	}

	// A construction needs no file, and its name says more than a table does.
	construction, _ := given.(map[string]any)
	maps.Copy(values, construction)
	return values
}

// An inlineTable is written in braces, on the line of its key.
type inlineTable map[string]any

// MarshalTOML implements toml.Marshaler.
func (t inlineTable) MarshalTOML() ([]byte, error) {
	lines, err := encode(map[string]any(t))
	if err != nil {
		return nil, err
	}
	return []byte("{ " + strings.ReplaceAll(strings.TrimSpace(lines), "\n", ", ") + " }"), nil
}

// meanings returns the sources with only the hash of each that has one, since a table may move.
func meanings(sources map[string]Source) map[string]Source {
	reduced := map[string]Source{}
	for key, source := range sources {
		if source.SHA256 != "" {
			source = Source{SHA256: source.SHA256}
		}
		reduced[key] = source
	}
	return reduced
}
