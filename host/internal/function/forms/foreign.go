package forms

import (
	"fmt"
	"regexp"

	"polarsearch/host/internal/sys/lazy"
)

// foreignFormats lists those that are known, and not read. Each pattern is tried on the start of a refused text.
var foreignFormats = []struct {
	pattern      func() *regexp.Regexp
	name, advice string
}{
	{lazy.Regexp(`^\s*<[?!]?[A-Za-z]`), "XML or HTML", "give the table alone"},
	{lazy.Regexp(`^PK\x03\x04`), "a workbook or a ZIP archive", "save the table as CSV"},
	{lazy.Regexp(`^\x1f.\x08`), "compressed with gzip", "unpack it first"},
	{lazy.Regexp(`^.NUMPY`), "NumPy's binary format", "write the table with numpy.savetxt"},
	{lazy.Regexp(`^MATLAB \d\.\d MAT-file`), "MATLAB's binary format", "write the table with writematrix"},
	{lazy.Regexp(`^%PDF-`), "a PDF", "copy the function into a text file"},
	{lazy.Regexp(`^\{\\rtf`), "rich text", "save it as plain text"},
	{lazy.Regexp(`(?m)^\.(model|names)\s`), "BLIF", toPLA},
	{lazy.Regexp(`(?m)^\s*(module\s+\S+\s*[(;]|endmodule)`), "Verilog", toPLA},
	{lazy.Regexp(`^a[ai]g \d+ \d+ \d+`), "AIGER", toPLA},
	{lazy.Regexp(`(?m)^INORDER\s*=`), "a file of equations, in which + is OR", toPLA},
	{lazy.Regexp(`(?m)^INPUT\(\w+\)`), "a BENCH netlist", toPLA},
	{lazy.Regexp(`(?m)^p cnf \d`), "a CNF in DIMACS's format", "write it as an expression with & and |"},
}

const toPLA = "have ABC write it as a PLA, with `collapse; write_pla`"

// foreignError returns the refusal of a text in one of the foreignFormats, or nil.
func foreignError(text []byte) error {
	const longestStart = 1 << 12
	for _, format := range foreignFormats {
		if format.pattern().Match(text[:min(len(text), longestStart)]) {
			return fmt.Errorf("this is %s, which is not read; %s", format.name, format.advice)
		}
	}
	return nil
}
