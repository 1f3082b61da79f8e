package report

import (
	"fmt"
	"strings"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
)

// needsTelling reports whether there is more to a member than a base with single points flipped.
func needsTelling(d *family.Derivation) bool {
	return d.Linear != 0 || d.Variables != nil || d.Symmetric != nil
}

// derivationTable says how the best function is made from its frame.
func derivationTable(d *family.Derivation) *table.Table {
	t := &table.Table{Title: "How it is made from the base of its frame"}
	t.Add("flipped", text.Count(d.Flipped, "input"))
	if d.Linear != 0 {
		t.Add("linear function added", fmt.Sprintf("a·x, for a = %d", d.Linear))
	}
	if d.Variables != nil {
		t.Add("variables changed to", "y, whose bits are v·x for v = "+commaList(d.Variables))
	}
	t.Add("differs from the base at", text.Count(d.Distance, "input"))
	if d.Symmetric != nil {
		t.Add("has the frame's symmetry", criteria.YesNo(*d.Symmetric))
	}
	return t
}

func commaList(numbers []uint32) string {
	words := make([]string, len(numbers))
	for i, number := range numbers {
		words[i] = fmt.Sprint(number)
	}
	return strings.Join(words, ", ")
}
