package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/core/family"
	"polarsearch/host/internal/sys/table"
)

// newKeysTopic returns the topic of `search help keys`.
func newKeysTopic() *cobra.Command {
	tables := []string{keyTable("[require]", family.RequirementKeys())}
	for _, name := range family.Names() {
		title := fmt.Sprintf("[family] with name = %q", name)
		tables = append(tables, keyTable(title, family.Keys(name, family.MaxM)))
	}

	const footer = "The limits are those at m = %d. docs/configuration.md has these keys and all the others."
	return &cobra.Command{
		Use:   "keys",
		Short: "The keys of each requirement and family in a config",
		Long:  strings.Join(tables, "\n") + "\n" + fmt.Sprintf(footer, family.MaxM),
	}
}

func keyTable(title string, keys []family.Key) string {
	t := &table.Table{Title: title}
	for _, key := range keys {
		t.Add(key.Name, allowedValues(key), key.Help)
	}
	return t.Text()
}

func allowedValues(key family.Key) string {
	switch key.Kind {
	case family.IntegerKey:
		return fmt.Sprintf("%d to %d", key.Least, key.Most)
	case family.ValuesKey:
		return `integer, list or "free"`
	case family.WordKey:
		return strings.Join(key.Words, ", ")
	case family.FunctionKey:
		return "a file, or { construct = NAME }"
	case family.TextKey:
		return "a file"
	case family.StructureKey:
		return "a name, or a list"
	}
	return "true or false"
}
