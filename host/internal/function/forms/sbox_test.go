package forms

import (
	"slices"
	"strings"
	"testing"
)

// lookup returns the values of an S-box, from its components.
func lookup(t *testing.T, box *SBox) []uint64 {
	t.Helper()
	table := make([]uint64, 1<<box.N())
	for bit := range box.Outputs() {
		coordinate, err := box.Component(1 << bit)
		if err != nil {
			t.Fatal(err)
		}
		for x := range coordinate.Support() {
			table[x] |= 1 << bit
		}
	}
	return table
}

var (
	small   = []uint64{3, 6, 0, 5, 7, 1, 4, 2}
	present = []uint64{12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}
)

var sboxKinds = []struct {
	text    string
	o       Options
	want    []uint64
	warning string
}{
	{text: "S = {0x3, 0x6, 0x0, 0x5, 0x7, 0x1, 0x4, 0x2};", want: small},
	{text: "SBox([3, 6, 0, 5, 7, 1, 4, 2])", want: small},
	{text: "toy,0306000507010402", want: small},
	{text: "011 110 000 101 111 001 100 010", want: small},
	{text: "[[0 1 1]\n[1 1 0]\n[0 0 0]\n[1 0 1]\n[1 1 1]\n[0 0 1]\n[1 0 0]\n[0 1 0]\n]", want: small},
	{text: "x,y\n7,2\n0,3\n1,6\n2,0\n3,5\n4,7\n5,1\n6,4", want: small},
	{text: "0 1 2 3 4 5 6 7\n3 6 0 5 7 1 4 2", want: small},
	{text: "C56B90AD3EF84712", want: present},
	{text: "The S-box of PRESENT\n12 5 6 11 9 0 10 13\n3 14 15 8 4 7 1 2", want: present},
	{text: "| |0|1|2|3|\n+=+=+=+=+=+\n|0|c|5|6|b|\n|1|9|0|a|d|\n|2|3|e|f|8|\n|3|4|7|1|2|", want: present},
	{text: "0 0 1 1\n0 1 0 0\n1 0 1 0\n1 1 1 0", o: Options{N: 2}, want: []uint64{3, 0, 2, 2}},
	{text: "[[1 0]\n[0 1]\n[0 0]\n[1 1]]", o: Options{Form: ANFCoefficients}, want: []uint64{2, 3, 2, 0}},
	{text: "10 21 33 10", want: []uint64{10, 21, 33, 10}, warning: "--input hex"},
	{text: "10 21 33 10", o: Options{Form: Hex}, want: []uint64{16, 33, 51, 16}},
	{text: "10213310", o: Options{N: 2}, want: []uint64{16, 33, 51, 16}},
	{text: "1 0 3 2\n2 3 1 0", want: []uint64{1, 0, 3, 2, 2, 3, 1, 0}, warning: "--each-line"},
	{text: "10 21 33 10", o: Options{Form: Decimal}, want: []uint64{10, 21, 33, 10}},
	{text: "{0b011, 0b110, 0b0, 0b101, 0b111, 0b1, 0b100, 0b10}", want: small},
	{text: "input 0 1 2 3\noutput 3 6 0 5\ninput 4 5 6 7\noutput 7 1 4 2", want: small},
	{text: "x: 7 6 5 4 3 2 1 0\nS[x]: 2 4 1 7 5 0 6 3", want: small},
	{text: `$x$ & 0&1&2&3&4&5&6&7&8&9&a&b&c&d&e&f \\ \hline` + "\n" +
		"$S(x)$ & c&5&6&b&9&0&a&d&3&e&f&8&4&7&1&2", want: present},
	{text: "y1 = x0*x1;\ny0 = x0\n  + x1;", want: []uint64{0, 1, 1, 2}},
	{text: "a ^ b\na & b", want: []uint64{0, 1, 1, 2}},
	{text: "y0 =   + x0 +    + x1 +   ;\ny1 =   +    + x0x1 +   ;", want: []uint64{0, 1, 1, 2}},
	{text: ".i 2\n.o 2\n10 10\n01 10\n11 01\n.e", want: []uint64{0, 1, 1, 2}},
	{text: "x0 x1 y0 y1\n0 0 1 1\n0 1 0 0\n1 0 1 0\n1 1 1 0", want: []uint64{3, 0, 2, 2}, warning: "header counts"},
	{text: "x^-1", o: Options{N: 3}, want: []uint64{0, 1, 5, 6, 7, 2, 3, 4}},
}

func TestEachKindOfSBoxIsRead(t *testing.T) {
	for _, c := range sboxKinds {
		box, err := ReadSBox(strings.NewReader(c.text), c.o)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		warnings := strings.Join(box.Warnings, "\n")
		warned := strings.Contains(warnings, c.warning) && (c.warning != "" || warnings == "")
		if got := lookup(t, box); !slices.Equal(got, c.want) || !warned {
			t.Errorf("%q: got %v as %s, with the warnings %q", c.text, got, box.Form, warnings)
		}

		// Without --component, no S-box may pass for one function unremarked.
		reading, err := Read(strings.NewReader(c.text), Options{})
		if isPacked := c.text == "10213310"; err == nil && len(reading.Warnings) == 0 && !isPacked {
			t.Errorf("%q is silently read as %s", c.text, reading.Form)
		}
	}
}

func TestComponents(t *testing.T) {
	box, err := ReadSBoxLine([]byte("[3, 6, 0, 5, 7, 1, 4, 2]"), 1, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []int{2, 2, 0, 0, 2, 2, 0} {
		f, err := box.Component(uint64(i + 1))
		if err != nil || f.Nonlinearity() != want {
			t.Errorf("component %d: %v, %v", i+1, f, err)
		}
	}
	for _, b := range []uint64{0, 8} {
		if _, err := box.Component(b); err == nil {
			t.Errorf("there is a component %d", b)
		}
	}
}

func TestBadSBoxesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"3 6 0":                    "3 values, but it takes a power of two",
		"y0 = x0\ny2 = x1":         "line 2, column 1: y2 is out of line",
		"t0 = x0*x1\ny0 = t0 + x0": "t0 is both an output and a variable",
		"y0 = x0\nx1":              "name the outputs alike",
		"y0 = x0\ny1 = x20":        "21 variables, and the limit is 20",
		"x 0 1 2 2\nS(x) 3 2 1 0":  "the row x does not list each input once",
		"3 -6":                     "column 3: an S-box has no negative values",
		"10213310":                 "give the number of input bits with --n",
		"[[0 1]\n[1 0 1]]":         "line 2, column 2: this value has 3 bits",
		"one,c56b90ad3ef84712\ntwo,0306000507010402": "an S-box of its own, give --each-line",
		"0x6ca0\n0x6ca1\n0x6ca2":                     "--each-line in place of --component",
	} {
		if _, err := ReadSBox(strings.NewReader(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
