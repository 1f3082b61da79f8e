//go:build integration

package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"polarsearch/host/internal/sys/table"
)

// These tests need pdflatex, and fail without it.

// texFault matches the lines of TeX's log that tell of text off the page, or lost.
var texFault = regexp.MustCompile(`(?m)^.*(Overfull|Float too large|Missing character).*$`)

// compile fails the test unless the tables compile and fit in a bare article, at each of its type sizes.
func compile(d *desk, tables string) {
	d.Helper()
	if !strings.Contains(tables, `\begin{tabular}`) {
		d.Fatalf("there is no table in %q", tables)
	}
	d.write("tables.tex", tables)

	for _, size := range []string{"10pt", "11pt", "12pt"} {
		d.write("article.tex", `\documentclass[`+size+`]{article}\begin{document}\input{tables}\end{document}`)
		d.run(0, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "article.tex")

		if faults := texFault.FindAllString(d.read("article.log"), 5); faults != nil {
			d.Errorf("at %s:\n%s", size, strings.Join(faults, "\n"))
		}
	}
}

func TestIntegrationLaTeXOfThePaper(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	for _, flags := range [][]string{{"--max-m", "2"}, {"--max-m", "7"}, nil} {
		tables, _ := d.run(0, append([]string{"search", "paper", "--latex"}, flags...)...)
		compile(d, tables)
	}
}

// compileReport runs a config, and compiles its report.
func compileReport(t *testing.T, config string) {
	t.Helper()
	d := newDesk(t)
	d.write("c.toml", config)
	d.run(0, "search", "--config", "c.toml", "--out", "run")
	tables, _ := d.run(0, "search", "report", "run", "--latex")
	compile(d, tables)
}

func TestIntegrationLaTeXOfReports(t *testing.T) {
	t.Parallel()
	const (
		kloosterman = "\n[[strategy]]\nname = 'kloosterman'\nsteps = 100000\nwalkers = 1"
		tabu        = "\n[[strategy]]\nname = 'tabu'\nwalkers = 1"
	)
	for name, config := range map[string]string{
		"polar":   "m = 4\nrounds = 3\n[[strategy]]\nname = 'exhaustive'" + kloosterman,
		"band":    "m = 5\nrounds = 3\nfamily.name = 'band'" + tabu,
		"bent":    "m = 5\nrounds = 3\nfamily.name = 'bent'" + tabu,
		"large m": "m = 11\nrounds = 1\nrequire.finish = false\nfamily.generator = 1" + kloosterman,
	} {
		t.Run(name, func(t *testing.T) { compileReport(t, config) })
	}
}

// awkwardNames are names that mean something to TeX, that it cannot set, or that it cannot break.
var awkwardNames = []string{
	`\input{x} $a_b^c$ & 100% #1 ~ [x] * ^^M \\ \end{table}`,
	"\"q\" 'a'' `b`` --- !` ?` <|>",
	"Gödel Erdős Ǻ łß ≠ λ 搜索 поиск 🙂 e\u0301\u0301",
	strings.Repeat("W", 60),
}

func TestIntegrationLaTeXOfAwkwardNames(t *testing.T) {
	t.Parallel()
	for i, name := range awkwardNames {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			const config = "m = 4\nrounds = 3\n[[strategy]]\nname = %q\ncommand = ['faulty', 'none']\n"
			compileReport(t, fmt.Sprintf(config, name))
		})
	}
}

// Filling lines with one character shows any whose width or height is underestimated.
func TestIntegrationLaTeXOfEveryCharacter(t *testing.T) {
	t.Parallel()
	// These ranges hold every character that has a form of its own.
	ranges := []struct{ first, last rune }{
		{0, 0x24f}, {0x300, 0x3ff}, {0x1e00, 0x1ef9}, {0x2000, 0x22ff}, {0x2308, 0x230b}, {0x27e8, 0x27e9},
	}
	all := &table.Table{Title: "Every character", Head: []string{"text", "code"}}
	for _, block := range ranges {
		for c := block.first; c <= block.last; c++ {
			// The narrowest characters are in Latin-1, and need more copies to fill a line.
			count := 130
			if c > unicode.MaxLatin1 {
				count = 45
			}
			all.Add(strings.Repeat(string(c), count), int(c))
		}
	}
	all.Add("\xff\U0010ffff\U0002a6d6", 0)
	compile(newDesk(t), all.LaTeX())
}

func TestIntegrationLaTeXOfEveryShape(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("M", 6000)
	words := strings.Repeat("a few. Short words! ", 400)

	tallRow := &table.Table{Title: long, Head: []string{long, "n"}}
	tallRow.Add(long, 1)
	tallRow.Add("short", words)

	manyRows := &table.Table{Title: words}
	for i := range 300 {
		manyRows.Add(i, "Ä row")
	}

	manyColumns := &table.Table{Title: strings.Join(awkwardNames, " ")}
	var cells []any
	for i := range 60 {
		manyColumns.Head = append(manyColumns.Head, "a long head")
		cells = append(cells, uint64(1)<<i)
	}
	manyColumns.Add(cells...)
	manyColumns.Add("a short row")

	for name, shape := range map[string]*table.Table{"tall": tallRow, "rows": manyRows, "columns": manyColumns} {
		t.Run(name, func(t *testing.T) { compile(newDesk(t), shape.LaTeX()) })
	}
}
