package forms

import (
	"fmt"
	"strings"
	"testing"
)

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
	{text: "00000000: 0110 1001", want: "after one row"},
	{text: "a,b,f\n0,0,0\n0,1,1\n0,1,0\n1,1,0", want: "line 4, column 1: each row has an input and its value, but"},
	{text: "a,b,f\n0,0,0\n0,1,1\n1,1,0", want: "3 rows, but 2 input columns"},
	{text: "0 0\n1 1\n2 1\n4 0", want: "no row for input 3"},
	{text: "11 13 14 15", want: "--input support"},
	{text: "3 5 5", o: Options{Form: Support, N: 3}, want: "column 5: input 5 is in the support already"},
	{text: "3 8", o: Options{Form: Support, N: 3}, want: "column 3: this is no input"},
	{text: "[1, 2]\n[3, 4]", o: Options{Form: Support, N: 3}, want: "second list"},
	{text: "3 5", o: Options{Form: Support}, want: "give --n"},
	{text: "226", want: "give --input decimal and --n; if it is a hex number, write 0x before it"},
	{text: "110", want: "give --input decimal"},
	{text: "0o17", want: "column 2: stray character 'o'"},
	{text: "256", o: Options{Form: Decimal, N: 3}, want: "over 8 bits"},
	{text: "030", o: Options{Form: Decimal, N: 3}, want: "octal"},
	{text: "30", o: Options{Form: Decimal}, want: "give --n"},
	{text: "30", o: Options{Form: Decimal, N: 21}, want: "up to 20 variables"},
	{text: "0x1e8", o: Options{N: 3}, want: "over 8 bits"},
	{text: "0b10110", want: "give --n"},
	{text: "1234u", want: "column 1"},
	{text: "#define F 0x6ca0\n#define G 0x6ca1", want: "line 2, column 1: this is a second macro"},
	{text: "\n#define F 0x6cg0", want: "line 2, column 15: stray character 'g'"},
	{text: "x0,x1,f\n0,0,0\n1,O,1\n0,1,0\n1,1,0", want: `line 3, column 3: "O" is neither 0 nor 1`},
	{text: ",a,b,f\n0,0,0,0\n1,0,?,1\n2,1,0,0\n3,1,1,0", want: `line 3, column 5: "?" is neither`},
	{text: "x0,x1,f\n#N/A,0,0\n1,0,1\n0,1,0\n1,1,0", want: `line 2, column 1: "#N/A" is neither`},
	{text: "x,f\n0,0\n1,\n2,0\n3,0", want: "line 3, column 3: an empty cell is neither"},
	{text: "p,q,f\n0,3,0\n1,2,1\n2,1,0\n3,0,0", want: `both "p" and "q" could have the inputs`},
	{text: "00 | 0\n01 | 1\n01 | 0\n11 | 0", want: "line 3, column 1: each row has an input"},

	{text: ".i 2\n.o 1\n11 1\n0- -", want: "line 4, column 1: this cube leaves an output open"},
	{text: ".i 2\n.o 1\n.type fr\n11 1\n00 0", want: "do not give each input one value"},
	{text: ".i 2\n.o 1\n.p 2\n11 1\n.e", want: "1 cubes, but its .p says 2"},
	{text: ".i 2\n.o 1\n111 1", want: "line 3, column 1: this cube has not the 3 characters"},
	{text: ".i 2\n.o 1\n.phase 0\n11 1", want: `".phase" is not read`},
	{text: ".i 2\n.o 2\n11 10", want: "--component"},
	{text: ".i 29\n.o 1", want: "from 1 to 28"},
	{text: ".i 2\n.o 1\n.e\n11 1", want: "the PLA has ended"},
	{text: ".i 28\n.o 1\n" + strings.Repeat(strings.Repeat("-", 28)+" 1\n", 300), want: "line 259, column 1"},

	{text: ".model f\n.inputs a\n.outputs y\n.names a y\n1 1\n.end", want: "this is BLIF"},
	{text: "module f(input a, output y);\n  assign y = a;\nendmodule", want: "this is Verilog"},
	{text: "INORDER = a b;\nOUTORDER = y;\ny = a + b;", want: "in which + is OR"},
	{text: "c a clause\np cnf 2 1\n1 -2 0", want: "DIMACS"},
	{text: "\x93NUMPY\x01\x00", want: "NumPy's binary format"},
	{text: "\x1f\x8b\x08\x00", want: "gzip"},

	{text: "where x2 + x1 +\nx0*x1", want: `column 1: "where" does not fit`},
	{text: "sel ? a : b", want: `"sel" looks like a word`},
	{text: `\sum_{i=0}^3 x_i`, want: `the command \sum`},
	{text: "\\begin{array}{l} x_0 + x_1 \\\\\n + x_2", want: "line 1"},
	{text: "x0 ? x1", want: "expected the : of the conditional"},
	{text: "x0 $ x1", want: "column 6: a new formula begins"},
	{text: "x0 and and x1", want: "column 8: stray `and`"},
	{text: "x0 nand x1", want: "nand is written as a call"},
	{text: "x0*x1. x2", want: "the expression has ended"},
	{text: "Maj(x0, x1, x2, x3)", want: "write T_2(…) if it gives 1, and T_3(…)"},
	{text: "Maj_5(x0, x1, x2)", want: "its subscript must be their number"},
	{text: "T_4(x0, x1, x2)", want: "its threshold is from 1 to 3"},
	{text: "Maj(x0, x2, ..., x8)", want: "count upwards by 1"},
	{text: "Maj(x0, ..., x26)", want: "column 1: the expression is too large"},
	{text: strings.Repeat("x0 ? x1 : ", 101) + "x2", want: "nested over 100 deep"},
	{text: "s3 + b7", want: "give --compact"},
	{text: "x1 + x28", want: "give --from-one; for one variable for each name that occurs, give --compact"},
	{text: "x0*x1 + x30", o: Options{N: 4}, want: "column 9: x30 is out of range"},
	{text: "s_{t+1} + s_2", want: "do not count from the same place"},
	{text: "carry + s40", o: Options{Compact: true}, want: `"carry" does not fit`},
	{text: "s1000001 + s1000002", want: "above 1000000"},

	{text: "x*y", o: Options{Fields: [2]int{3, 3}}, want: "values other than 0 and 1"},
	{text: "Tr(x*y)", o: Options{Fields: [2]int{3, 2}}, want: "neither field holds the other"},
	{text: "Tr_2(x*y)", o: Options{Fields: [2]int{4, 4}}, want: "values outside that field"},
	{text: "Tr(x*y)", o: Options{Fields: [2]int{3, 3}, N: 5}, want: "but --n says 5"},
	{text: "Tr(x/y*x)", o: Options{Fields: [2]int{3, 3}}, want: "column 7: a factor after a divisor"},
	{text: "Tr(x" + strings.Repeat("*y", 20) + ")", o: Options{Fields: [2]int{14, 14}}, want: "too large"},
	{text: "e8", o: Options{Fields: [2]int{1, 2}, Form: Hex}, want: "--fields is for a polynomial"},

	{text: "(x0 + x1", want: "column 1: this '(' is never closed"},
	{text: "(x0 + x1]", want: "column 9: stray character ']'"},
	{text: "x0 ++ x1", want: "column 5: stray character '+'"},
	{text: "x0^1*x1^0", want: "may be a power or XOR"},
	{text: "x0 + x1 | x2", want: "column 9: XOR and OR stand side by side"},
	{text: "x0*x1 + x2 = 1", o: Options{N: 3}, want: "stray character '='"},
	{text: `x_0 + \dots + x_3`, want: `column 7: the command \dots`},
	{text: "sin(x) + y", want: "looks like a word"},
	{text: "f(a, a) = a + 1", want: "lists a twice"},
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

func TestAPermutationIsNotAdvisedAsASupport(t *testing.T) {
	_, err := Read(strings.NewReader("[3, 6, 0, 5, 7, 1, 4, 2]"), Options{})
	if err == nil || strings.Contains(err.Error(), "support") || !strings.Contains(err.Error(), "--component") {
		t.Errorf("got %v", err)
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
		"Table: 6ca0\nScore: 4":                  false,
		"Score: 6\nTime: 2":                      false,
		"x0*x1 + x2\nWeight: 4":                  false,
		"x0*x1 +\nx2\nx3":                        false,
	} {
		_, err := Read(strings.NewReader(text), Options{})
		if err == nil || strings.Contains(err.Error(), "--each-line") != advised {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
