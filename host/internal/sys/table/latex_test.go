package table

import (
	"fmt"
	"strings"
	"testing"
)

// Whether the tables compile and fit is for the integration tests, which have pdflatex.
// These tests see that nothing is changed or lost on the way.

func TestEachCharacterKeepsItsMeaning(t *testing.T) {
	for cell, want := range map[string]string{
		"k ≠ 0":           `k $\ne$ 0`,
		"Erdős, Ça, łuk":  `Erd\H{o}s, \c{C}a, \l{}uk`,
		"Go\u0308del":     `G\"{o}del`,
		"搜🙂":              `{[}U+641C{]}{[}U+1F642{]}`,
		`--fast "a" b''`:  `-{}-fast \texttt{"}a\texttt{"} b'{}'`,
		"two\nlines \xff": `two\textbackslash{}nlines {[}U+FFFD{]}`,
	} {
		table := &Table{}
		table.Add(cell)
		if got := table.LaTeX(); !strings.Contains(got, "\n"+want+` \\`) {
			t.Errorf("%q: got\n%swant the row %s", cell, got, want)
		}
	}
}

func TestASplitTableKeepsEveryCellWithItsLabels(t *testing.T) {
	const rows, columns = 70, 25
	table := &Table{Title: "Large", Head: []string{"name"}}
	for j := range columns {
		table.Head = append(table.Head, fmt.Sprint("c", j))
	}
	for i := range rows {
		label := fmt.Sprint("r", i)
		cells := []any{label}
		for _, head := range table.Head[1:] {
			cells = append(cells, label+head)
		}
		table.Add(cells...)
	}

	seen := map[string]bool{}
	var head []string
	for line := range strings.Lines(table.LaTeX()) {
		cells := strings.Split(strings.TrimSuffix(line, " \\\\\n"), " & ")
		if cells[0] == "name" {
			head = cells
			continue
		}
		for j := 1; j < len(cells); j++ {
			if cells[j] != cells[0]+head[j] || seen[cells[j]] {
				t.Fatalf("%s stands at %s and %s, or is there twice", cells[j], cells[0], head[j])
			}
			seen[cells[j]] = true
		}
	}
	if len(seen) != rows*columns || len(head) > columns {
		t.Errorf("%d cells of %d are there, and the last part has %d columns", len(seen), rows*columns, len(head))
	}
}

func TestACellTallerThanAPageIsKeptWhole(t *testing.T) {
	table := &Table{Title: "Tall"}
	table.Add(strings.Repeat("Q", 5000), 1)

	got := table.LaTeX()
	letters := strings.Count(got, "Q")
	if letters != 5000 || !strings.Contains(got, `\caption{Tall (continued)}`) {
		t.Errorf("got %d letters of 5000, in\n%s", letters, got)
	}
}

func TestListsOfNumbersKeepTheWideGap(t *testing.T) {
	for cell, wantNarrow := range map[string]bool{"1211119": true, "12 11 11 9": false} {
		table := &Table{}
		table.Add("d(e)", cell, cell, cell, cell, cell, cell, cell, cell)
		if narrow := strings.Contains(table.LaTeX(), "tabcolsep"); narrow != wantNarrow {
			t.Errorf("cells of %q: the gap is narrow: %t, want %t", cell, narrow, wantNarrow)
		}
	}
}
