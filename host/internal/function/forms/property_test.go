package forms

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
)

func randomFunc(rng *rand.Rand, n int) *boolfn.Func {
	f := boolfn.New(n)
	for x := range uint32(1) << n {
		if rng.IntN(2) == 1 {
			f.Flip(x)
		}
	}
	return f
}

// values writes each value of f as one of two words.
func values(f *boolfn.Func, zero, one, separator string) string {
	var items []string
	for x := range uint32(1) << f.N() {
		items = append(items, []string{zero, one}[f.At(x)])
	}
	return strings.Join(items, separator)
}

// shuffledRows writes a row for each input, in a random order.
func shuffledRows(rng *rand.Rand, f *boolfn.Func, row func(x uint32) string) string {
	var rows []string
	for _, x := range rng.Perm(1 << f.N()) {
		rows = append(rows, row(uint32(x)))
	}
	return strings.Join(rows, "\n")
}

// terms writes a term for each x in the support of f, with a factor for each variable for which there is one.
func terms(f *boolfn.Func, plus, times string, factor func(i int, set bool) string) string {
	all := []string{"0" + times + factor(0, true)}
	for x := range f.Support() {
		factors := []string{"1"}
		for i := range f.N() {
			if written := factor(i, x>>i&1 == 1); written != "" {
				factors = append(factors, written)
			}
		}
		all = append(all, strings.Join(factors, times))
	}
	return strings.Join(all, plus)
}

// literal returns a factor for terms, from one format for a variable that is set and one for a variable that is not.
func literal(set, clear string) func(int, bool) string {
	return func(i int, isSet bool) string {
		if isSet {
			return fmt.Sprintf(set, i)
		}
		if clear == "" {
			return ""
		}
		return fmt.Sprintf(clear, i)
	}
}

func listOf[T any](items []T) string { return strings.ReplaceAll(fmt.Sprint(items), " ", ", ") }

func inputsOf(f *boolfn.Func) (inputs []int) {
	for x := range 1 << f.N() {
		inputs = append(inputs, x)
	}
	return inputs
}

// decisionTree writes the part of f that has the given input but for its low bits. The format takes the index of
// a variable, and the parts at which that is 1 and 0.
func decisionTree(f *boolfn.Func, lowBits int, input uint32, format string) string {
	if lowBits == 0 {
		return fmt.Sprint(f.At(input))
	}
	i := lowBits - 1
	return fmt.Sprintf(format, i, decisionTree(f, i, input|1<<i, format), decisionTree(f, i, input, format))
}

// addNumbers adds the forms in which the table is one number.
func addNumbers(add func(string, Options), f *boolfn.Func) {
	number := new(big.Int)
	for x := range f.Support() {
		number.SetBit(number, int(x), 1)
	}
	add(number.String(), Options{Form: Decimal, N: f.N()})
	add(fmt.Sprintf("f = %0*b", 1<<f.N(), number), Options{Form: BitsLast})
	add(fmt.Sprintf("%#b", number), Options{N: f.N()})
	add(fmt.Sprintf("#define TABLE %#xULL", number), Options{N: f.N()})
}

// everyForm writes f in each form, with the options that the form needs.
func everyForm(t *testing.T, rng *rand.Rand, f *boolfn.Func) map[string]Options {
	n := f.N()
	withN := Options{N: n}
	header := ""
	for i := range n {
		header += fmt.Sprintf("x%d,", n-i)
	}
	spaced := func(x uint32) string { return strings.Join(strings.Split(fmt.Sprintf("%0*b", n, x), ""), ",") }
	csvRow := func(x uint32) string { return fmt.Sprint(spaced(x), ",", f.At(x)) }
	indexedRow := func(x uint32) string { return fmt.Sprint(x, "\t", f.At(x)) }
	notedRow := func(x uint32) string { return fmt.Sprintf("row no. %d;%de0;%[1]d", x, f.At(x)) }
	letter := func(i int, set bool) string {
		if !set {
			return ""
		}
		return string(rune('a' + i))
	}

	k := field.New(n)
	exponents := []int{}
	elements := []string{}
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		if f.At(x) == 1 {
			exponents = append(exponents, i)
			elements = append(elements, fmt.Sprintf("α^%d", i))
		}
	}
	if f.At(0) == 1 {
		elements = append(elements, "0")
	}
	polynomial := []string{"0*x^2"}
	for i, c := range Coefficients(f) {
		polynomial = append(polynomial, fmt.Sprintf("%#x*x^%d", c, i))
	}

	forms := map[string]Options{}
	add := func(text string, o Options) { forms[text] = o }
	add("The function\nf = 0x"+f.Hex(), withN)
	add(written(t, f, Support), Options{})
	add(written(t, f, Univariate), Options{})
	add("array(["+values(f, "0.", "1.", ", ")+"], dtype=float32)", Options{})
	add("[["+values(f, "0", "1", "]\n[")+"]\n]", Options{})
	add("value\n"+values(f, "FALSE", "TRUE", "\n"), Options{})
	add(values(f, "1", "-1", " "), Options{Form: Signs})
	add(values(f, "+", "-", ""), Options{})
	add(values(f.ANF(), "0", "1", ", "), Options{Form: ANFCoefficients})
	add(listOf(slices.Collect(f.Support())), Options{Form: Support, N: n})
	add(header+"f\n"+shuffledRows(rng, f, csvRow), Options{})
	add("x\tf\n"+shuffledRows(rng, f, indexedRow), Options{})
	add(terms(f.ANF(), " + ", "*", letter), Options{Form: ANF, N: n})
	add("$"+terms(f.ANF(), ` \oplus `, ` \cdot `, literal("x_{%d}", ""))+"$", withN)
	add("("+terms(f.ANF(), ") ^ (", " & ", literal("x[%d]", ""))+")", withN)
	add(terms(f, " | ", " & ", literal("x%d", "~x%d")), withN)
	add(terms(f, " + ", "*", literal("y%d", "(1 + y%d)")), withN)
	add(strings.Join(polynomial, " + "), withN)
	addNumbers(add, f)
	add(written(t, f, PLA), Options{})
	add("x "+strings.Trim(fmt.Sprint(inputsOf(f)), "[]")+"\nf(x) "+values(f, "0", "1", " "), Options{})
	add("note;f;x\n"+shuffledRows(rng, f, notedRow), Options{})
	add("# "+header+"f\n"+shuffledRows(rng, f, csvRow), withN)
	add(decisionTree(f, n, 0, "(x%[1]d ? %[2]s : %[3]s)"), withN)
	add(decisionTree(f, n, 0, "(%[2]s if x[%[1]d] == 1 else %[3]s)"), withN)
	add(decisionTree(f, n, 0, "or(and(s_{t+%[1]d0}, %[2]s), nor(s_{t+%[1]d0}, not(%[3]s)))"), Options{})
	add(decisionTree(f, n, 0, "(Maj(r%[1]d0, %[2]s, 0) + T_2(¬r%[1]d0, %[3]s))"), Options{Compact: true})
	if len(exponents) > 0 {
		add("{"+strings.Join(elements, ", ")+"}", Options{Form: Support, N: n})
	}
	if f.At(0) == 0 {
		add("E = "+listOf(exponents), Options{Form: Exponents, N: n})
	}
	// Without a header, a few shuffled rows could count upwards from the first column by chance.
	if n >= 4 {
		add(shuffledRows(rng, f, csvRow), Options{})
	}
	return forms
}

func TestRandomFunctionsReadBackInEveryForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 13))
	for n := 1; n <= 9; n++ {
		for range 40 / (n*n/4 + 1) {
			f := randomFunc(rng, n)
			for text, o := range everyForm(t, rng, f) {
				reading, err := Read(strings.NewReader(text), o)
				if err != nil || !reading.Func.Equal(f) {
					t.Fatalf("%.200q with %+v is not %s: %v, %s", text, o, f.Hex(), err, reading.Form)
				}
			}
		}
	}
}

// TestLongInputsReadBack has inputs that are far longer than the part which picks the reader.
func TestLongInputsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 13))
	f := randomFunc(rng, 15)
	row := func(x uint32) string { return fmt.Sprintf("%015b %d", x, f.At(x)) }
	for _, text := range []string{
		written(t, f, ANF), written(t, f, Support), written(t, f, Univariate), written(t, f, PLA),
		"0b" + values(reversed(f), "0", "1", ""),
		"array([" + values(f, "0", "1", ", ") + "], dtype=uint8)",
		"[[" + values(f, "0", "1", "]\r\n[") + "]]",
		values(f, "1", "−1", ", "),
		shuffledRows(rng, f, row),
	} {
		reading, err := Read(iotest.HalfReader(strings.NewReader(text)), Options{})
		if err != nil || !reading.Func.Equal(f) {
			t.Errorf("%.60q: %v, %s", text, err, reading.Form)
		}
	}
}

// randomExpression returns one in C's notation, and its value at each input.
func randomExpression(rng *rand.Rand, n, depth int) (string, func(x uint32) bool) {
	if depth == 0 {
		i := rng.IntN(n)
		return fmt.Sprint("x", i), func(x uint32) bool { return x>>i&1 == 1 }
	}
	left, a := randomExpression(rng, n, depth-1)
	middle, b := randomExpression(rng, n, rng.IntN(depth))
	right, c := randomExpression(rng, n, rng.IntN(depth))
	switch rng.IntN(3) {
	case 0:
		return "(" + left + " ^ ~" + middle + " & " + right + ")",
			func(x uint32) bool { return a(x) != (!b(x) && c(x)) }
	case 1:
		return "(" + left + " | " + middle + " ^ " + right + ")", func(x uint32) bool { return a(x) || b(x) != c(x) }
	}
	return "!(" + left + " & " + middle + " | " + right + ")", func(x uint32) bool { return (!a(x) || !b(x)) && !c(x) }
}

func TestExpressionsHaveTheValuesThatCGivesThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 13))
	for range 200 {
		n := 1 + rng.IntN(9)
		text, value := randomExpression(rng, n, 1+rng.IntN(5))
		reading, err := Read(strings.NewReader(text), Options{N: n})
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		for x := range uint32(1) << n {
			if value(x) != (reading.Func.At(x) == 1) {
				t.Fatalf("%s is wrong at %d", text, x)
			}
		}
	}
}

// agreesWithRead checks that the fast path for lines, where it applies, gives just what Read gives.
func agreesWithRead(t *testing.T, line []byte, o Options) (applies bool) {
	t.Helper()
	fast, applies := readPlainLine(line, o)
	if !applies {
		return false
	}
	plain, err := Read(strings.NewReader(string(line)), o)
	if err != nil || !plain.Func.Equal(fast.Func) || plain.Form != fast.Form || len(plain.Warnings) > 0 {
		t.Fatalf("%s with %+v: the fast path gives %+v, and Read %+v, %v", line, o, fast, plain, err)
	}
	return true
}

var lineOptions = []Options{
	{}, {Form: Hex}, {Form: Bits}, {Form: HexMSB}, {N: 4}, {Name: "f.hex"}, {Name: "f.anf"},
	{Name: "f.truth"}, {Compact: true},
}

func TestPlainLinesReadAsFilesDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 13))
	applied := 0
	for range 3000 {
		alphabet := []string{"01", "0123456789", "0123456789abcdefABCDEF", "abcdef", "01b"}[rng.IntN(5)]
		line := make([]byte, 1<<rng.IntN(8))
		for i := range line {
			line[i] = alphabet[rng.IntN(len(alphabet))]
		}
		if agreesWithRead(t, line, lineOptions[rng.IntN(len(lineOptions))]) {
			applied++
		}
	}
	if applied < 400 {
		t.Errorf("the fast path took only %d lines", applied)
	}
}

func BenchmarkReadLine(b *testing.B) {
	f := randomFunc(rand.New(rand.NewPCG(7, 13)), 8)
	for name, line := range map[string]string{
		"hex": f.Hex(), "bits": values(f, "0", "1", ""), "labelled": "f = " + f.Hex(), "list": values(f, "0", "1", ","),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			data := []byte(line)
			for b.Loop() {
				if _, err := ReadLine(data, 1, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
