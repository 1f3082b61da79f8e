package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"polarsearch/configs"
	"polarsearch/host/internal/run/records"
)

// Ready returns the text of a config that comes with the program, named as "m7" or as
// "configs/m7.toml", or that of a record, named as "records/n14.toml".
// It returns nil for any other name, and if there is a file of that name.
func Ready(name string) []byte {
	if _, err := os.Stat(name); !errors.Is(err, fs.ErrNotExist) {
		return nil
	}

	if data := records.Config(filepath.ToSlash(name)); data != nil {
		return data
	}

	file, inFolder := strings.CutPrefix(filepath.ToSlash(name), "configs/")
	if !inFolder {
		file += ".toml"
	}
	data, err := configs.Files.ReadFile(file)
	if err != nil {
		return nil
	}
	return data
}

// NotFound returns the error for a name that is neither a file nor one of the program's configs. It lists those.
func NotFound(name string) error {
	const cause = "%s: no such file, and the program has no config of that name.%s\n" +
		"Its own are %s. Those of the records are %s"

	var suggestion string
	if record := "records/" + strings.TrimPrefix(name, "records/") + ".toml"; records.Config(record) != nil {
		suggestion = " Did you mean " + record + "?"
	}
	return fmt.Errorf(cause, name, suggestion, strings.Join(readyNames(), ", "), strings.Join(records.ConfigRanges(), ", "))
}

// readyNames lists the configs that come with the program, the shorter names first so that m4 comes before m10.
func readyNames() []string {
	// The pattern is valid, so there is no error.
	names, _ := fs.Glob(configs.Files, "*.toml")
	for i, file := range names {
		names[i] = strings.TrimSuffix(file, ".toml")
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	return names
}
