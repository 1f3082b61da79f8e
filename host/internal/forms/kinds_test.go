package forms

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"polarsearch/host/internal/text/texttest"
)

// A kind is a text and what it must be read as.
type kind struct {
	text string
	o    Options
	hex  string
	// warning is part of the warnings, or empty if there must be none.
	warning string
}

const (
	majority  = "e8"
	quadratic = "78"
	rowsBy000 = "000 0\n001 0\n010 0\n011 1\n100 0\n101 1\n110 1\n111 1\n"
)

var tableKinds = []kind{
	// Titles and labels.
	{text: "Majority function\n0 0 0 1 0 1 1 1", hex: majority},
	{text: "Results of the search\nNL = 2\n\nTruth table:\n0 0 0 1 0 1 1 1", hex: majority},
	{text: "3-variable majority\n-----\ne8", hex: majority},
	{text: "n = 3\ne8", hex: majority},
	{text: "n = 4\ne8", hex: majority, warning: "the title says n = 4"},
	{text: "Truth table: e8", hex: majority},
	{text: "f1: e8", hex: majority},
	{text: "majority,e8", hex: majority},
	{text: "table = 96\n69", hex: "9669", warning: "S-box"},
	{text: "static const int tt[8] = {0,0,0,1,0,1,1,1};", hex: majority},
	{text: "v <- c(0,0,0,1,0,1,1,1)", hex: majority},
	{text: "anf = [0,0,0,1]", hex: "8", warning: "--input coefficients"},

	// What programs print.
	{text: "[[0 0 0 1 0 1 1 1]\n]", hex: majority},
	{text: "[0]\n[0]\n[0]\n[1]", hex: "8"},
	{text: "array([[0],\n       [0],\n       [0],\n       [1]], dtype=uint8)", hex: "8"},
	{text: "array([0, 0, 0, 1], shape=(4,), dtype=int8)", hex: "8"},
	{text: "[0. 0. 0. 1.]", hex: "8"},
	{text: "0.000000000000000000e+00\n1.000000000000000000e+00\n", hex: "2"},
	{text: "[np.int64(0), np.int64(0), np.int64(0), np.int64(1)]", hex: "8"},
	{text: "[np.False_, np.False_, np.False_, np.True_]", hex: "8"},
	{text: "vector(GF(2), [0, 0, 0, 1])", hex: "8"},
	{text: "(0 0 0 1)", hex: "8"},
	{text: "[1] 0 0 0 1 0\n[6] 1 1 1", hex: majority},
	{text: "     [,1]\n[1,]    0\n[2,]    0\n[3,]    0\n[4,]    1", hex: "8"},
	{text: "\"\",\"x\"\n\"1\",0\n\"2\",0\n\"3\",0\n\"4\",1\n", hex: "8"},
	{text: ",0\n0,0\n1,0\n2,0\n3,1\n", hex: "8"},
	{text: ",a,b,f\n0,0,0,0\n1,1,0,1\n2,0,1,0\n3,1,1,0\n", hex: "2"},
	{text: "f\n0\n0\n0\n1\n", hex: "8"},
	{text: "sep=;\nx;f(x)\n3;1\n0;0\n1;0\n2;0\n", hex: "8"},
	{text: "[[0 0 0 1]\n[0 1 1 1]]", o: Options{N: 3}, hex: majority},
	{text: "[0 0 0 1; 0 1 1 1]", hex: majority, warning: "--each-line"},

	// Input columns. The function is x0·(x1 + 1), so their order counts.
	{text: "0,0,0\n0,1,1\n1,0,0\n1,1,0", hex: "2"},
	{text: "0,0,0\n1,0,1\n0,1,0\n1,1,0", hex: "2"},
	{text: "11 -> 0\n01 -> 1\n00 -> 0\n10 -> 0", hex: "2"},
	{text: "x1 x0 f\n1 1 0\n0 1 1\n0 0 0\n1 0 0", hex: "2"},
	{text: "x1\tx2\tf(x1, x2)\n0\t0\t0\n0\t1\t0\n1\t0\t1\n1\t1\t0", hex: "2"},
	{text: "f,a,b\n0,0,0\n0,0,1\n1,1,0\n0,1,1", hex: "2"},
	{text: "| a | b | f |\n|---|---|---|\n| 0 | 0 | 0 |\n| 0 | 1 | 0 |\n| 1 | 0 | 1 |\n| 1 | 1 | 0 |", hex: "2"},
	{text: "\\begin{tabular}{cc|c}\n$x_1$ & $x_2$ & $f$ \\\\\n\\hline\n0 & 0 & 0 \\\\\n0 & 1 & 0 \\\\\n" +
		"1 & 0 & 1 \\\\\n1 & 1 & 0 \\\\\n\\end{tabular}", hex: "2"},
	{text: "A,B,Out\nFALSE,FALSE,FALSE\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\nTRUE,TRUE,FALSE", hex: "2"},
	{text: rowsBy000, hex: majority, warning: "give --n 5"},
	{text: rowsBy000, o: Options{N: 3}, hex: majority},
	{text: rowsBy000, o: Options{Form: Bits}, hex: "fbd1e240", warning: "give --n 3"},

	// Signs, supports and coefficients.
	{text: "[ 1  1  1 -1]", hex: "8"},
	{text: "+1, +1, +1, −1", hex: "8"},
	{text: "1.0\n1.0\n1.0\n-1.0", hex: "8"},
	{text: "+++-", hex: "8"},
	{text: "1 1 1 1", hex: "f", warning: "--input signs"},
	{text: "1 1 1 1", o: Options{Form: Signs}, hex: "0"},
	{text: "supp = {7, 3, 0x5, 6}", o: Options{Form: Support, N: 3}, hex: majority},
	{text: "011 101 110 111", o: Options{Form: Support, N: 3}, hex: majority},
	{text: "[]", o: Options{Form: Support, N: 3}, hex: "00"},
	{text: "0001", o: Options{Form: ANFCoefficients}, hex: "8"},

	// Hex that has a second reading.
	{text: "0x6c, 0xa0", hex: "6ca0", warning: "--component"},
	{text: "96 69", hex: "9669", warning: "--input support"},
	{text: "6ca0\n6ca1", hex: "6ca06ca1", warning: "--each-line"},
	{text: "6ca0\n6ca1", o: Options{N: 5}, hex: "6ca06ca1"},
	{text: "C56B90AD3EF84712", hex: "c56b90ad3ef84712", warning: "--component"},
	{text: "0110", hex: "6", warning: "--input hex, for n = 4"},
}

var expressionKinds = []kind{
	{text: "x₀x₁ ⊕ x₂", hex: quadratic},
	{text: "x[0] & x[1] ^ x[2]", hex: quadratic},
	{text: "in0*in1 + in2", hex: quadratic},
	{text: "x(1)*x(2) + x(3)", o: Options{FromOne: true}, hex: quadratic},
	{text: "P.1*P.2 + P.3", o: Options{FromOne: true}, hex: quadratic},
	{text: "ab + c", hex: quadratic},
	{text: "z + x*y", hex: quadratic},
	{text: "(A and B) xor C", hex: quadratic},
	{text: "c ^ (a && b)", hex: quadratic},
	{text: "f(c, b, a) = cb + a", hex: quadratic},
	{text: "x0^2*x1 + x2**3", hex: quadratic},
	{text: "x0&x1^x2^1^1", hex: quadratic},
	{text: `\[ f(x_1, \ldots, x_{3}) = x_1 \cdot x_2 \oplus x_3. \]`, o: Options{}, hex: quadratic},
	{text: "\\begin{align*}\nf(x) &= x_0 x_1 \\\\\n &\\oplus \\left( x_2 \\right)\n\\end{align*}", hex: quadratic},
	{text: "A quadratic function\nx0*x1 +\n x2", hex: quadratic},
	{text: "y1 = 1 +    + x0x1 + 1 + x2 +     ;", hex: quadratic},
	{text: "where x2 + x1\nx0*x1", hex: "8", warning: "passed over as a title"},
	{text: "ab | bc | ca", hex: majority},
	{text: "(x0 ∧ x1) ∨ (x2 ∧ (x0 ⊕ x1))", hex: majority},
	{text: "~x0 & x1", hex: "4"},
	{text: "!(x0 || !x1)", hex: "4"},
	{text: `\bar{x}_0 x_1`, hex: "4"},
	{text: `\overline{x_0}x_1`, hex: "4"},
	{text: "(1 - x0)x1", hex: "4"},
	{text: "a'b + ab'", hex: "6", warning: "write ⊕ for XOR, or | for OR"},
	{text: "x1*y1 + x2*y2", hex: "6ca0"},
	{text: "f(x3, x2, x1, x0) = x1", hex: "cccc"},
	{text: "a + c", hex: "6", warning: "give --n 3"},
	{text: "a + c", o: Options{N: 3}, hex: "5a"},
	{text: "x0*x1", o: Options{Modulus: "x^2+x+1"}, hex: "8", warning: "no effect"},
}

// The tables of these are from Sage.
var fieldKinds = []kind{
	{text: "Tr(x^3)", o: Options{N: 4}, hex: "ff3c"},
	{text: `$f(x) = \mathrm{Tr}_1^{n}\left(x^{2^1 + 1}\right)$`, o: Options{N: 4}, hex: "ff3c"},
	{text: "x³ + x^6 + x**9 + x^12", o: Options{N: 4}, hex: "ff3c"},
	{text: "3 0\n6 0\n9 0\n12 0", o: Options{N: 4, Form: Univariate}, hex: "ff3c"},
	{text: "1 2 3 4 6 7 8 9 11 12 13 14", o: Options{N: 4, Form: Exponents}, hex: "ff3c"},
	{text: "Tr(a^3*x^7 + x^11)", o: Options{N: 5}, hex: "855431e0"},
	{text: `tr(\alpha^3 x^7 + x^{11})`, o: Options{Modulus: "x^5 + x^3 + 1"}, hex: "c27c2af2"},
	{text: "Tr(0x2*x^-1)", o: Options{Modulus: "0x1f"}, hex: "db12"},
	{text: "Tr(g*x^(2^n-2))", o: Options{Modulus: "0x1f"}, hex: "db12", warning: "not primitive"},
	{text: "Tr_1^3(x^9) + Tr_2(w^21*x^((2^6-1)/3)) + 1", o: Options{N: 6}, hex: "bbdedb280a60cf33"},
	{text: "# modulus x^4 + x^3 + 1\nTr(x^3)", o: Options{N: 4}, hex: "ff3c", warning: "give it with --modulus"},
	{text: "Tr((x + z4)^7)", o: Options{N: 4}, hex: "65c3"},
	{text: "{0, 1, α, α^4}", o: Options{N: 4}, hex: "000f"},
	{text: "{0, 1, a, a^4}", o: Options{Modulus: "x^4+x^3+1"}, hex: "0207"},
}

func (k kind) check(t *testing.T, reading Reading, err error) {
	t.Helper()
	if err != nil {
		t.Errorf("%q with %+v: %v", k.text, k.o, err)
		return
	}
	warnings := strings.Join(reading.Warnings, "\n")
	if reading.Func.Hex() != k.hex || !strings.Contains(warnings, k.warning) || (k.warning == "" && warnings != "") {
		t.Errorf("%q with %+v: got %s as %s with the warnings %q, want %s and %q",
			k.text, k.o, reading.Func.Hex(), reading.Form, warnings, k.hex, k.warning)
	}
}

func TestEachKindIsRead(t *testing.T) {
	for _, kinds := range [][]kind{tableKinds, expressionKinds, fieldKinds} {
		for _, k := range kinds {
			for saving, data := range texttest.Savings(k.text) {
				if saving == "UTF-16 without mark" && k.text[0] >= 0x80 {
					continue
				}
				reading, err := Read(bytes.NewReader(data), k.o)
				k.check(t, reading, err)
			}
		}
	}
}

// refusals holds inputs that must be refused, each with part of its error.
var refusals = []struct {
	text string
	o    Options
	want string
}{
	{text: "Just a title", want: "line 1, column 1: this is a title"},
	{text: "f =", want: "empty after its label"},
	{text: "Truth table 0110\n1001", want: "line 1, column 1: stray character 'T'"},
	{text: "fffg\nffff", want: "line 1, column 4: stray character 'g'"},
	{text: "[0 0 0 ... 1 1 1]", want: "column 8: these dots stand for values"},
	{text: "[0. 0.5]", want: "column 5: 0.5 is no whole number"},
	{text: "1 0 -1 1", want: `column 5: "-1" is a sign, and bits are 0 and 1`},
	{text: "1 -1", o: Options{Form: Bits}, want: `"-1" is a sign`},
	{text: "[1] 0 0 0\n[5] 1", want: "line 2, column 1: this line begins at value 5"},
	{text: "00000000: 0110 1001", want: "this value has 4 bits"},
	{text: "a,b,f\n0,0,0\n0,1,1\n0,1,0\n1,1,0", want: "line 4, column 1: each row has an input and its value, but"},
	{text: "a,b,f\n0,0,0\n0,1,1\n1,1,0", want: "3 rows, but 2 input columns"},
	{text: "0 0\n1 1\n2 1\n4 0", want: "no row for input 3"},
	{text: "11 13 14 15", want: "--input support"},
	{text: "3 5 5", o: Options{Form: Support, N: 3}, want: "column 5: input 5 is in the support already"},
	{text: "3 8", o: Options{Form: Support, N: 3}, want: "column 3: this is no input"},
	{text: "[1, 2]\n[3, 4]", o: Options{Form: Support, N: 3}, want: "second list"},
	{text: "3 5", o: Options{Form: Support}, want: "give --n"},

	{text: "(x0 + x1", want: "column 1: this '(' is never closed"},
	{text: "(x0 + x1]", want: "column 9: stray character ']'"},
	{text: "x0 ++ x1", want: "column 5: stray character '+'"},
	{text: "x0^1*x1^0", want: "may be a power or XOR"},
	{text: "x0 + x1 | x2", want: "column 9: XOR and OR stand side by side"},
	{text: "x0*x1 + x2 = 1", o: Options{N: 3}, want: "stray character '='"},
	{text: `x_0 + \dots + x_3`, want: `column 7: the command \dots`},
	{text: "sin(x) + y", want: "looks like a word"},
	{text: "f(a, b) = a + c", want: "c is none of the variables"},
	{text: "a*b + c", o: Options{N: 2}, want: "3 variables, but --n says 2"},
	{text: strings.Repeat("(", 101) + "x0", want: "column 101: the expression is nested over 100 deep"},
	{text: strings.Repeat("~", 101) + "x0", want: "nested over 100 deep"},
	{text: productOfSums(28), want: "too large to multiply out"},

	{text: "x^3", o: Options{N: 4}, want: "values other than 0 and 1"},
	{text: "Tr(b*x^3)", o: Options{N: 4}, want: "column 4: b has no value"},
	{text: "Tr(x^d)", o: Options{N: 4}, want: "column 6: stray character 'd'"},
	{text: "Tr(3*x)", o: Options{N: 4}, want: "3 is no element"},
	{text: "Tr(x^2^3)", o: Options{N: 4}, want: "two readings"},
	{text: "Tr(x^(9^9^9))", o: Options{N: 4}, want: "256 bits"},
	{text: "Tr(x^(7/2))", o: Options{N: 4}, want: "7/2 is no whole number"},
	{text: "Tr_1^2(x)", o: Options{N: 4}, want: "values outside that field"},
	{text: "Tr_1^3(x)", o: Options{N: 4}, want: "no trace from GF(2^3)"},
	{text: "Tr((x + a)^-1)", o: Options{N: 28}, want: "too large to multiply out"},
	{text: "Tr(x)", o: Options{Modulus: "x^4+x^2+1"}, want: "reducible"},
	{text: "Tr(x)", o: Options{Modulus: "x^4+x+1", N: 5}, want: "but --n says 5"},
	{text: "1 2", o: Options{Modulus: "0x1f", Form: Exponents}, want: "not primitive"},
	{text: "{a^2, a^3}", o: Options{Modulus: "0x1f"}, want: "not primitive"},
	{text: "{1, a^15}", o: Options{N: 4}, want: "column 5: this element is in the support already"},
	{text: ownSupport, o: Options{Modulus: "x^4+x^3+1"}, want: "line 1, column 1: this says that the field"},
	{text: ownSupport, o: Options{Form: Bits}, want: "its form is support"},
	{text: ownSupport + ownSupport, want: "a second function begins here"},
}

const ownSupport = "# GF(2^4) modulo x^4 + x + 1, α = x\n# f(0) = 0, and f(α^i) = 1 for these i:\n[0, 1]\n"

func productOfSums(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "(x%d + 1)", i)
	}
	return b.String()
}

func TestRefusalsNameThePlaceAndTheCause(t *testing.T) {
	for _, c := range refusals {
		reading, err := Read(strings.NewReader(c.text), c.o)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80q with %+v: got %v and %q, want %q", c.text, c.o, err, reading.Form, c.want)
		}
	}
}

func TestEachLineIsAdvisedOnlyIfEachLineReads(t *testing.T) {
	for text, advised := range map[string]bool{
		"x0*x1\nx0*x1+x2":                        true,
		"f1 = 6ca0\nf2 = 6ca1":                   true,
		"first,6ca0\nsecond,6ca1":                true,
		"6ca0\n6ca1\n6ca2":                       true,
		"[[0 1 1 0]\n[1 0 0 1]\n]":               true,
		"function 1\n6ca0\nfunction 2\n6ca1":     true,
		"6ca0\n6ca1\n6ca2\n6ca":                  false,
		"[0, 1, 1, 0,\n1, 0, 0, 1,\n1, 0, 0, 1]": false,
		"6c\na0\n6c":                             false,
		"x0*x1 +\nx2\nx3":                        false,
	} {
		_, err := Read(strings.NewReader(text), Options{})
		if err == nil || strings.Contains(err.Error(), "--each-line") != advised {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestLabelsAreKept(t *testing.T) {
	for line, want := range map[string]string{"f_1 := 6ca0;": "f_1", `"my best",6ca0`: "my best", "6ca0": ""} {
		if reading, err := ReadLine([]byte(line), 1, Options{}); err != nil || reading.Label != want {
			t.Errorf("%q: got the label %q and %v", line, reading.Label, err)
		}
	}
}

func TestALineKnowsItsNumber(t *testing.T) {
	_, err := ReadLine([]byte("6cag"), 17, Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "line 17, column 4:") {
		t.Errorf("got %v", err)
	}
	for _, line := range []string{"", "  # a comment", "]"} {
		if _, err := ReadLine([]byte(line), 1, Options{}); !errors.Is(err, ErrEmpty) {
			t.Errorf("%q: got %v, want ErrEmpty", line, err)
		}
	}

	// The list below this header holds exponents, which a reader of that line alone would take for inputs.
	header := strings.Split(ownSupport, "\n")[1]
	_, err = ReadLine([]byte(header), 2, Options{Form: Support, N: 4})
	if err == nil || !strings.Contains(err.Error(), "without --each-line") {
		t.Errorf("got %v", err)
	}
}

// TestCases reads files that are written after those that researchers publish.
func TestCases(t *testing.T) {
	for _, c := range []struct {
		file string
		o    Options
		// Either hex is the function, or said is part of the error. Beside hex, said is part of the warnings.
		hex, said string
	}{
		{file: "01-sbox-0x.txt", said: "--component"},
		{file: "02-support.txt", said: "--input support"},
		{file: "02-support.txt", o: Options{Form: Support, N: 4}, hex: "28e8"},
		{file: "03-two-tables.txt", hex: "78886ca0", said: "--each-line"},
		{file: "04-from-one.pol", hex: "3fc0c0c0", said: "--from-one, for n = 4 and nonlinearity 6"},
		{file: "04-from-one.pol", o: Options{FromOne: true}, hex: "7888"},
		{file: "05-column.tt", hex: majority},
		{file: "06-labelled.txt", hex: majority},
		{file: "07-anf-per-line.txt", said: "--each-line"},
		{file: "07b-anf-per-line-one.txt", said: "--each-line"},
		{file: "08-letters.txt", hex: quadratic},
		{file: "08b-letters.txt", hex: quadratic},
		{file: "09-xor-and.txt", hex: quadratic},
		{file: "10-empty-slots.txt", hex: "6a"},
		{file: "11-sbox-decimal.txt", said: "--component"},
		{file: "12-r-vector.txt", hex: majority},
		{file: "13-trace.txt", said: "give --n"},
		{file: "13-trace.txt", o: Options{N: 4}, hex: "ff3c"},
		{file: "14-coefficients.anf", said: "--input coefficients"},
		{file: "14-coefficients.anf", o: Options{Form: ANFCoefficients}, hex: "8"},
		{file: "15-brackets.txt", hex: "4"},
		{file: "17-signs.txt", hex: "8"},
		{file: "18-own-support.txt", hex: "e64c"},
		{file: "19-rows.csv", hex: majority},
		{file: "20-numpy.txt", hex: majority},
		{file: "21-latex.txt", hex: quadratic},
	} {
		data, err := os.ReadFile(filepath.Join("testdata", "cases", c.file))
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
