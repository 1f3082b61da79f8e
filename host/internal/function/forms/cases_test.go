package forms

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestCases reads files that are written after those that researchers publish.
func TestCases(t *testing.T) {
	for _, c := range []struct {
		file string
		o    Options
		// Either hex is the function, or said is part of the error. Beside hex, said is part of the warnings.
		hex, said string
	}{
		{file: "cases/01-sbox-0x.txt", said: "--component"},
		{file: "cases/02-support.txt", said: "--input support"},
		{file: "cases/02-support.txt", o: Options{Form: Support, N: 4}, hex: "28e8"},
		{file: "cases/03-two-tables.txt", hex: "78886ca0", said: "--each-line"},
		{file: "cases/04-from-one.pol", hex: "3fc0c0c0", said: "--from-one, for n = 4 and nonlinearity 6"},
		{file: "cases/04-from-one.pol", o: Options{FromOne: true}, hex: "7888"},
		{file: "cases/05-column.tt", hex: majority},
		{file: "cases/06-labelled.txt", hex: majority},
		{file: "cases/07-anf-per-line.txt", said: "--each-line"},
		{file: "cases/07b-anf-per-line-one.txt", said: "--each-line"},
		{file: "cases/08-letters.txt", hex: quadratic},
		{file: "cases/08b-letters.txt", hex: quadratic},
		{file: "cases/09-xor-and.txt", hex: quadratic},
		{file: "cases/10-empty-slots.txt", hex: "6a"},
		{file: "cases/11-sbox-decimal.txt", said: "--component"},
		{file: "cases/12-r-vector.txt", hex: majority},
		{file: "cases/13-trace.txt", said: "give --n"},
		{file: "cases/13-trace.txt", o: Options{N: 4}, hex: "ff3c"},
		{file: "cases/14-coefficients.anf", said: "--input coefficients"},
		{file: "cases/14-coefficients.anf", o: Options{Form: ANFCoefficients}, hex: "8"},
		{file: "cases/15-brackets.txt", hex: "4"},
		{file: "cases/17-signs.txt", hex: "8"},
		{file: "cases/18-own-support.txt", hex: "e64c"},
		{file: "cases/19-rows.csv", hex: majority},
		{file: "cases/20-numpy.txt", hex: majority},
		{file: "cases/21-latex.txt", hex: quadratic},

		{file: "inputs/01-ternary.txt", hex: "8896"},
		{file: "inputs/02-not-equal.txt", hex: quadratic},
		{file: "inputs/03-first-line.txt", hex: "d52a"},
		{file: "inputs/04-precedence.txt", hex: "956a", said: "read 0660"},
		{file: "inputs/05-decimal.txt", hex: "86", said: "--input decimal"},
		{file: "inputs/05-decimal.txt", o: Options{Form: Decimal, N: 3}, hex: "56"},
		{file: "inputs/06-commented-header.txt", hex: "7878"},
		{file: "inputs/07-table-and-score.txt", said: "line 2, column 1"},
		{file: "inputs/08-taps.tex", hex: "36c63ccc"},
		{file: "inputs/09-bits-last.truth", hex: "111e", said: "--input bits-last"},
		{file: "inputs/09-bits-last.truth", o: Options{Form: BitsLast}, hex: "7888"},
		{file: "inputs/10-define.h", hex: "5c3a"},
		{file: "inputs/11-short-hex.txt", said: "give --n"},
		{file: "inputs/11-short-hex.txt", o: Options{N: 4}, hex: "07d9"},
		{file: "inputs/12-cubes.pla", hex: "b8d8"},
		{file: "inputs/13-calls.txt", hex: "7848"},
		{file: "inputs/15-full-stop.txt", hex: "6ca0"},
		{file: "inputs/16-two-fields.txt", said: "--fields A,B"},
		{file: "inputs/16-two-fields.txt", o: Options{N: 6}, said: "--fields A,B"},
		{file: "inputs/17-coordinates.txt", said: "--component all"},
		{file: "inputs/18-two-rows.txt", said: "--component"},
		{file: "inputs/19-bad-cell.csv", said: `line 2, column 1: "about 0"`},
		{file: "inputs/20-individual.xml", said: "this is XML or HTML, which is not read; give the table alone"},
	} {
		data, err := os.ReadFile(filepath.Join("testdata", c.file))
		if err != nil {
			t.Fatal(err)
		}
		c.o.Name = c.file
		reading, err := Read(bytes.NewReader(data), c.o)
		if c.hex != "" {
			kind{text: c.file, o: c.o, hex: c.hex, warning: c.said}.check(t, reading, err)
		} else if err == nil || !strings.Contains(err.Error(), c.said) {
			t.Errorf("%s: got %v, want an error with %q", c.file, err, c.said)
		}
	}
}
