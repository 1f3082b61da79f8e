package config

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"polarsearch/core/family"
)

// parseTable reads a small config with the given table in it.
func parseTable(table string) (*Config, error) {
	return Parse("c.toml", []byte("m = 4\n"+table+"\n[[strategy]]\nname = 'random'\n"))
}

// otherValue returns a valid value of a key that is not its default, as TOML.
func otherValue(key family.Key) string {
	switch key.Kind {
	case family.ValuesKey:
		return "[1, 2]"
	case family.WordKey:
		return fmt.Sprintf("%q", key.Words[len(key.Words)-1])
	case family.FunctionKey:
		return `{ construct = "polar", shift = 1, lambda = [0, 1] }`
	case family.TextKey:
		return `"other.jsonl"`
	case family.StructureKey:
		return `[{ permutation = [1, 0] }, { fields = [1, 1], frobenius = [1, 1] }]`
	case family.FlagKey:
		return fmt.Sprint(family.Good().Level(key.Name) == 0)
	}
	return fmt.Sprint(key.Most)
}

// checkKey makes sure that a key changes the search, is written back, and is refused with a wrong value.
func checkKey(t *testing.T, tableName, otherKeys string, key family.Key) {
	head := "[" + tableName + "]\n" + otherKeys
	usualKey := ""
	if key.Required {
		usualKey = key.Name + " = 'usual.hex'"
	}
	usual, err := parseTable(head + usualKey)
	if err != nil {
		t.Fatal(err)
	}
	changed, err := parseTable(head + key.Name + " = " + otherValue(key))
	if err != nil || changed.SameSearch(usual) {
		t.Fatalf("%s%s changes nothing (%v)", head, key.Name, err)
	}

	written, err := changed.TOML()
	if err != nil {
		t.Fatal(err)
	}
	if again, err := Parse("c.toml", []byte(written)); err != nil || !again.SameSearch(changed) {
		t.Errorf("it is written as\n%s\nwhich gives %+v, %v", written, again, err)
	}

	_, err = parseTable(head + key.Name + " = 1.5")
	if want := tableName + "." + key.Name + ": the decimal 1.5"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q in it", err, want)
	}
}

// otherRequiredKeys gives those of a family as TOML, but for one.
func otherRequiredKeys(name string, except family.Key) (lines string) {
	for _, key := range family.Keys(name, 4) {
		if key.Required && key.Name != except.Name {
			lines += key.Name + " = " + otherValue(key) + "\n"
		}
	}
	return lines
}

func TestEveryListedKeyIsReadAndWritten(t *testing.T) {
	for _, name := range family.Names() {
		for _, key := range family.Keys(name, 4) {
			checkKey(t, "family", fmt.Sprintf("name = %q\n", name)+otherRequiredKeys(name, key), key)
		}
	}
	for _, key := range family.RequirementKeys() {
		checkKey(t, "require", "", key)
	}
}

func TestAReleasedConfigIsWrittenBackByteForByte(t *testing.T) {
	const path = "../../../cmd/search/testdata/format1/run/config.toml"
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	c, err := Parse(path, want)
	if err != nil {
		t.Fatal(err)
	}

	if got, err := c.TOML(); err != nil || got != string(want) {
		t.Errorf("got\n%s\nwant\n%s\n%v", got, want, err)
	}
}
