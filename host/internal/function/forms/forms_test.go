package forms

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/sys/text/texttest"
)

// pastings are all x0·x2 + x1·x3.
var pastings = []string{
	// Hex.
	"6ca0\n", "6CA0", "0x6ca0", "0X6CA0\n", `"6ca0"`, "'0x6ca0'\n", "“6ca0”",
	"6c a0", "6c\na0\n", "6c_a0", "(\"6c\"\n \"a0\")", "6c:a0", "0x6c, 0xa0", "[0x6c, 0xa0]", "6c\\\na0",
	"# x0 + x1\n6ca0 // the table\n", "/* a\nb */ 6ca0 % c",
	`f = BooleanFunction("6ca0")`, `s := "6ca0";`, "\u00a06ca0\u00a0\n\n",

	// Bits.
	"0000010100110110",
	"0000 0101\n0011 0110\n",
	"[0,0,0,0,0,1,0,1,0,0,1,1,0,1,1,0]",
	"tt = [0, 0, 0, 0, 0, 1, 0, 1,\n 0, 0, 1, 1, 0, 1, 1, 0,]\n",
	"T := [ GF(2) | 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 1, 1, 0 ];",
	"array([0 0 0 0 0 1 0 1 0 0 1 1 0 1 1 0])",
	"(False, False, False, False, False, True, False, True, False, False, True, True, False, True, True, False)",
	"0\n0\n0\n0\n0\n1\n0\n1\n0\n0\n1\n1\n0\n1\n1\n0\n",
	"0;0;0;0;0;1;0;1;0;0;1;1;0;1;1;0",

	// ANF.
	"x0*x2 + x1*x3", "x0x2+x1x3\n", "X0 X2 ⊕ X1·X3",
	"f(x) = x_0 x_{2} +\n  x[1]*x[3];", `"x2*x0*x0 + 1 + x3*x1 + 1 + 0"`,

	// Results.
	`{"format": 1, "hex": "6ca0"}`, "{\n  \"best\": {\"hex\": \"6ca0\"}\n}\n",
}

func readFunc(r io.Reader, o Options) (*boolfn.Func, string, error) {
	reading, err := Read(r, o)
	return reading.Func, reading.Form, err
}

func TestPastedFormsGiveTheSameFunction(t *testing.T) {
	for _, pasted := range pastings {
		for saving, data := range texttest.Savings(pasted) {
			if saving == "UTF-16 without mark" && pasted[0] >= 0x80 {
				// Only an ASCII character at the start shows that this is UTF-16.
				continue
			}
			if f, _, err := readFunc(bytes.NewReader(data), Options{}); err != nil || f.Hex() != "6ca0" {
				t.Errorf("%q as %s: %v, %v", pasted, saving, f, err)
			}
		}
	}
}

func TestWhatSettlesTheForm(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"0100", Options{}, "2 2 bits, f(0) first (all digits are 0 or 1"},
		{"0100", Options{Name: "f.HEX"}, "4 0100 hex"},
		{"0100", Options{Name: "f.hex", Form: Bits}, "2 2 bits"},
		{"0100", Options{Form: Hex}, "4 0100 hex"},
		{"0x0100", Options{}, "4 0100 hex"},
		{"[0,1,0,0]", Options{Name: "f.hex"}, "2 2 bits"},
		{"5555", Options{Form: HexMSB}, "4 aaaa hex, with f(0)"},
		{"x1", Options{N: 4}, "4 cccc an ANF in x0 to x3"},
		{"x1", Options{}, "2 c an ANF in x0 to x1 (x0 does not occur"},
		{"x1 + x2", Options{FromOne: true}, "2 6 an ANF in x1 to x2"},
		{`BooleanFunction("0110")`, Options{}, "4 0110 hex"},
		{"f(x0,x1,x2,x3) = x1", Options{}, "4 cccc an ANF in x0 to x3"},
		{"f(x1, ..., x4) = x2", Options{}, "4 cccc an ANF in x1 to x4"},
		{"x + 1", Options{}, "1 1 an ANF"},
		{"1", Options{N: 3}, "3 ff a constant"},
	} {
		f, form, err := readFunc(strings.NewReader(c.text), c.o)
		if err != nil || !strings.HasPrefix(fmt.Sprint(f.N(), " ", f.Hex(), " ", form), c.want) {
			t.Errorf("%q with %+v: %v, %s, %v", c.text, c.o, f, form, err)
		}
	}
}

// mistakes holds inputs that must be refused, each with part of its error.
var mistakes = []struct{ text, want string }{
	{"", "it is empty"},
	{"# nothing\n", "it is empty"},
	{"6ca", "line 1, column 3: the table ends here with 3 hex digits"},
	{"6c\r\nag", `line 2, column 2: stray character 'g'`},
	{"010", "3 bits"},
	{"1", "give --n"},
	{"[0,1,2,1]", "column 6: a list holds the values 0 and 1"},
	{"[10,11,12,13]", "column 2: a list holds"},
	{"0\n1\n2\n1", `line 3, column 1: '2' is neither 0 nor 1`},
	{"[0,1,1,0", "still open"},
	{"[0,1] [1,0]", "one function"},
	{"[[0,1,1,0],[1,0,0,1]]", "one function"},
	{`["6ca0","6ca1"]`, "one function"},
	{"[0x00,0x01,0x01,0x00]", "every 0x group is 0 or 1"},
	{"[0x12, 3, 4]", "only some items"},
	{"00000000: 6ca0 1234", `column 11: "6ca0" is neither 0 nor 1`},
	{"0x6c, 0xa", "leading zeros"},
	{"6ca0 /* a", "never closed"},
	{"6c\xffa0", "not text"},
	{"x0 + y1", `column 6: "y1" does not fit the other names`},
	{"x0 +", "ends early"},
	{"x0\nx1", "line 2, column 1: a new line begins without"},
	{"x0 + 11", "stray character '1'"},
	{"x28", "x28 is out of range"},
	{"1 + 1", "give --n"},
	{`{"format": 99, "hex": "6ca0"}`, "newer release"},
	{`{"n": 4}`, `without a "hex" key`},
}

func TestMistakesGetTheirPlaceAndCause(t *testing.T) {
	for _, c := range mistakes {
		_, _, err := readFunc(strings.NewReader(c.text), Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q in it", c.text, err, c.want)
		}
	}
	if _, _, err := readFunc(strings.NewReader("6ca0"), Options{N: 5}); err == nil {
		t.Error("a table was padded to --n")
	}
}

func written(t *testing.T, f *boolfn.Func, form string) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, f, form); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func readsBack(t *testing.T, f *boolfn.Func) {
	t.Helper()
	for _, form := range []string{Hex, HexMSB, Bits, ANF, Support, Univariate, PLA} {
		text := written(t, f, form)
		again, _, err := readFunc(strings.NewReader(text), Options{Form: form, N: f.N()})
		if err != nil || !again.Equal(f) {
			t.Errorf("%.40s does not read back as %s: %v", f.Hex(), form, err)
		}
	}
}

func TestFormsReadBackAsWritten(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 11; n++ {
		f := boolfn.New(n)
		for range 12 {
			readsBack(t, f)
			readsBack(t, f.Complement())
			for range 1 + rng.IntN(1<<n) {
				f.Flip(rng.Uint32N(1 << n))
			}
		}
	}
}

func TestWrittenForms(t *testing.T) {
	k := field.New(4)
	trace := boolfn.New(4)
	for x := range uint32(16) {
		if k.Trace(k.Pow(x, 3)) == 1 {
			trace.Flip(x)
		}
	}
	const head = "# GF(2^4) modulo x^4 + x + 1, α = x\n"
	for form, want := range map[string]string{
		Hex:        "ff3c\n",
		HexMSB:     "3cff\n",
		ANF:        "x1*x3 + x1 + x2*x3 + x2 + x3\n",
		Support:    head + "# f(0) = 0, and f(α^i) = 1 for these i:\n[1, 2, 3, 4, 6, 7, 8, 9, 11, 12, 13, 14]\n",
		Univariate: head + "# f(x) is the sum of α^j·x^i over these lines \"i j\":\n3 0\n6 0\n9 0\n12 0\n",
	} {
		if got := written(t, trace, form); got != want {
			t.Errorf("%s: got %q, want %q", form, got, want)
		}
	}
	second := boolfn.New(2)
	second.Flip(1)
	if got := written(t, second, PLA); got != ".i 2\n.o 1\n.ilb x0 x1\n.ob f\n.p 1\n10 1\n.e\n" {
		t.Errorf("x0·(x1 + 1) is written %q", got)
	}
	if got := written(t, boolfn.New(3), ANF); got != "0\n" {
		t.Errorf("the zero function is written %q", got)
	}
}

// endless repeats one byte, and counts what was read.
type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = 'f'
	}
	e.read += len(p)
	return len(p), nil
}

func TestAnEndlessTableIsRefused(t *testing.T) {
	in := &endless{}
	_, _, err := readFunc(in, Options{})
	if err == nil || !strings.Contains(err.Error(), "the limit is 28 variables") {
		t.Errorf("got %v, want the limit", err)
	}
	if in.read > maxDigits+1<<20 {
		t.Errorf("it read %d bytes, far past the limit", in.read)
	}
}

func fuzz(f *testing.F, options ...Options) {
	for i, pasted := range pastings {
		f.Add([]byte(pasted), uint8(i))
	}
	for i, mistake := range mistakes {
		f.Add([]byte(mistake.text), uint8(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, pick uint8) {
		function, _, err := readFunc(bytes.NewReader(data), options[int(pick)%len(options)])
		if err == nil && function.N() <= 10 {
			readsBack(t, function)
		}
	})
}

func FuzzDigits(f *testing.F) {
	fuzz(f, Options{Form: Hex}, Options{Form: HexMSB}, Options{Form: Bits}, Options{Form: Hex, N: 1})
}

func FuzzANF(f *testing.F) {
	fuzz(f, Options{Form: ANF, N: 9}, Options{Form: ANF, N: 3, FromOne: true})
}

func FuzzAnyForm(f *testing.F) { fuzz(f, Options{}, Options{N: 4}, Options{Name: "f.hex"}) }
