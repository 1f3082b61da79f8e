package forms

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"polarsearch/host/internal/sys/text/texttest"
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
	{text: "n = 3, NL = 2\ne8", hex: majority},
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
	{text: "86", hex: "86", warning: "--input decimal"},
	{text: "86", o: Options{N: 3}, hex: "86", warning: "--input decimal"},
	{text: "86", o: Options{Name: "f.hex"}, hex: "86"},
	{text: "0x00 0x10", o: Options{N: 4}, hex: "0010"},
	{text: "0x86", hex: "86"},
	{text: "0660", hex: "0660"},
	{text: "0b01", hex: "0b01", warning: "--input bits-last"},
	{text: "values 3 6 0 5\n7142", o: Options{Form: Hex}, hex: "7142", warning: "passed over as a title"},

	// Numbers, and constants as C writes them.
	{text: "rule = 30", o: Options{Form: Decimal, N: 3}, hex: "1e"},
	{text: "18446744073709551616", o: Options{Form: Decimal, N: 7}, hex: "00000000000000010000000000000000"},
	{text: "232u", o: Options{Form: Decimal, N: 3}, hex: majority},
	{text: "0b1110_1000", hex: majority},
	{text: "0b1110'1000UL", hex: majority},
	{text: "0b1000", o: Options{N: 3}, hex: "08"},
	{text: "1, 1, 1, 0, 1, 0, 0, 0", o: Options{Form: BitsLast}, hex: majority},
	{text: "0xe8", o: Options{N: 4}, hex: "00e8"},
	{text: "0x000000e8", o: Options{N: 3}, hex: majority},
	{text: "0x7", o: Options{Form: HexMSB, N: 3}, hex: "e0"},
	{text: "static const uint64_t f = 0x6ca0ULL;", hex: "6ca0"},
	{text: "UINT16_C(0x6c'a0)", hex: "6ca0"},
	{text: "f = (uint16_t)0x6ca0u;", hex: "6ca0"},
	{text: `const char *f = "6ca0";`, hex: "6ca0"},
	{text: "{0u, 0u, 0u, 1u}", hex: "8"},
	{text: "#ifndef F_H\n#define F_H\n#define N 4\n#define F (0x6ca0UL) // bent\n#endif\n", hex: "6ca0"},
	{text: "#define F \\\n  {0, 0, \\\n   0, 1}\n", hex: "8"},
	{text: "#define N 2\nint f[] = {0, 0, 0, 1};", hex: "8"},

	// Headers, further columns, and tables on their side.
	{text: "# a,b,f\n0,0,0\n0,1,0\n1,0,1\n1,1,0", hex: "2"},
	{text: "# the truth table\n0,0,0\n0,1,1\n1,0,0\n1,1,0", hex: "2"},
	{text: "x0,f,x1\n0,0,0\n1,1,0\n0,0,1\n1,0,1", hex: "2"},
	{text: "g,x0,x1\n0,0,0\n1,1,0\n0,0,1\n0,1,1", hex: "2"},
	{text: "value,input\n0,0\n1,1\n0,2\n0,3", hex: "2"},
	{text: "id,input,value\n1,3,0\n2,2,0\n3,1,1\n4,0,0", hex: "2"},
	{text: "x0,x1,f,my note\n0,0,0,\"a, b\"\n1,0,1,\n0,1,0,seen twice\n1,1,0\n,,,\n", hex: "2"},
	{text: "note\tx\tf\nall zero\t0\t0\n\t1\t1\nok\t2\t0\nok\t3\t0", hex: "2"},
	{text: "x0,x1,f,checked\n0,0,0,1\n1,0,1,1\n0,1,0,0\n1,1,0,1", hex: "2", warning: `"checked" is passed over`},
	{text: "input,value\n0,0e0\n1e0,1E+00\n2,0\n3.0,0", hex: "2"},
	{text: "x;f\n0;0,0\n1;1,0\n2;0,0\n3;0,0", hex: "2"},
	{text: "The function f:\n0,0\n1,1\n2,0\n3,0", hex: "2"},
	{text: "ans =\n\na b f\n0 0 0\n0 1 0\n1 0 1\n1 1 0", hex: "2"},
	{text: "x    0 1 2 3\nf(x) 0 1 0 0", hex: "2"},
	{text: "x1: 0 0 1 1\nx0: 0 1 0 1\nf: 0 1 0 0", hex: "2"},
	{text: "```csv\nx,f\n0,0\n1,1\n2,0\n3,0\n```\n", hex: "2"},

	// PLAs.
	{text: ".i 3\n.o 1\n11- 1\n1-1|1\n-111\n000 0\n", hex: majority},
	{text: "# by hand\n.i 3\n.o 1\n.type esop\n11- 1\n--1 1\n.end", hex: quadratic},
	{text: ".type fr\n.i 2\n.o 1\n10 1\n0- 0\n11 0\n.e", hex: "2"},
	{text: ".i 2\n.o 1\n.p 0\n.e", hex: "0"},
	{text: ".i 2\n.o 1\n.ilb x1 x0\n10 1", hex: "2", warning: ".ilb counts downwards"},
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

	// Conditionals, comparisons and calls.
	{text: "c ? a : b", hex: "ac"},
	{text: "f = x0 ? x1 : x2 ? 0 : 1", hex: "8d"},
	{text: "assign y = c ? a : b;", hex: "ac"},
	{text: "a if c else b", hex: "ac"},
	{text: "ITE(c, a, b)", hex: "ac"},
	{text: "Ch(c, a, b)", hex: "ac"},
	{text: "x0 == x1", hex: "9"},
	{text: "x0*x1 ≠ x2", hex: quadratic},
	{text: "x0 == x1 && x2", hex: "90"},
	{text: "not x0 == x1 or False", hex: "6"},
	{text: "Xor[And[x0, x1], x2]", hex: quadratic},
	{text: "xor(\n  nand(x0, x1),\n  not(x2)\n)", hex: quadratic},
	{text: "nor(x0, x1) ⊕ xnor(x0, x1)", hex: "8"},
	{text: "(x0 & x1 ^ x2) & 0x1", hex: quadratic},
	{text: "#define F(c, b, a) (((c) & (b)) ^ \\\n (a))", hex: quadratic},
	{text: "a.b + c.", hex: quadratic},
	{text: "x0 . x1 + x2", hex: quadratic},

	// Majorities and thresholds.
	{text: `\mathrm{MAJ}_3(x_0, \ldots, x_2)`, hex: majority},
	{text: "majority(a, b, a + c)", hex: "ca"},
	{text: "T_2(x0, x1, x2)", hex: majority},
	{text: "T_{3,4}(x1, ..., x4)", o: Options{FromOne: true}, hex: "e880"},
	{text: "T1*T0(T1 + T2)", hex: "08"},

	// Variables that are named by their taps.
	{text: "reg[37] & reg[5] ^ reg[102]", hex: quadratic},
	{text: "s_{t+80} = s_t s_{t + 3} + s_{t+62}", hex: quadratic},
	{text: "x[i-1]*x[i] + x[i+1]", hex: quadratic},
	{text: "s3*s9 + s12", o: Options{Compact: true}, hex: quadratic},
	{text: "b7*s2 + s4", o: Options{Compact: true, N: 4}, hex: "7878"},
	{text: "x9*x11 + x47", hex: quadratic, warning: "--compact confirms"},
	{text: "e8", o: Options{Compact: true}, hex: majority, warning: "--compact has no effect"},

	// Notations with a second reading.
	{text: "x0 && x1 ^ x2", hex: quadratic, warning: "read 28"},
	{text: "not x0 & x1", hex: "4", warning: "read 7"},
	{text: "not x0 ^ x1", hex: "9"},
	{text: "x0 & x1 + x2", hex: quadratic, warning: "& is read as binding tighter than +"},
	{text: "x0 & x1 != x2", hex: quadratic, warning: "in C they bind more loosely"},
	{text: "x0 != x1 != x2", hex: "96", warning: "Python takes each pair"},
	{text: "~x0 && x1", hex: "4", warning: "numbers other than 0 and 1"},
	{text: "(~x0 & x1) || 0", hex: "4"},
	{text: "!x0*x1 + x0", hex: "e", warning: "often means OR"},
	{text: "x1 x x2", hex: "80", warning: "without an index"},
	{text: "a + b bad c", hex: "2aaa", warning: `"bad" is read as a product`},
	{text: "x1 = x0 + x2", hex: "5a", warning: "passed over as a title or a label"},
	{text: "carry\n+ x0*x1", hex: "8", warning: "passed over as a title or a label"},
	{text: "x0*x1 % x2", hex: "8", warning: "passed over as a comment"},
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
	{text: "Tr(0x2/x)", o: Options{Modulus: "0x1f"}, hex: "db12"},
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
	for _, line := range []string{"", "  # a comment", "#define N 4", "]"} {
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

func TestWhatWasPassedOverIsListed(t *testing.T) {
	const text = "# made by hand\nThe majority\nx,f,note\n0,0,a\n1,0,b /* two */\n2,0,c\n3,1,d\n"
	reading, err := Read(strings.NewReader(text), Options{})
	want := []Aside{
		{Line: 1, Kind: "comment", Text: "# made by hand"},
		{Line: 2, Kind: "title", Text: "The majority"},
		{Line: 3, Kind: "header", Text: "x,f,note"},
		{Line: 3, Kind: "column", Text: "note"},
		{Line: 5, Kind: "comment", Text: "/* two */"},
	}
	if err != nil || !slices.Equal(reading.PassedOver, want) {
		t.Errorf("got %+v, %v", reading.PassedOver, err)
	}

	reading, err = Read(strings.NewReader("f = e8\n"+strings.Repeat("# a note\n", 150)), Options{})
	if err != nil || len(reading.PassedOver) != 102 {
		t.Fatalf("got %d asides, %v", len(reading.PassedOver), err)
	}
	label, more := reading.PassedOver[0], reading.PassedOver[101]
	if label != (Aside{Line: 1, Kind: "label", Text: "f ="}) || more.Kind != "more" || more.Text != "50" {
		t.Errorf("got %+v and %+v", label, more)
	}
}
