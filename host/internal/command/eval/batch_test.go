package eval

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
)

var roomy = immunity.Options{Workers: 3, MaxMemory: 1 << 30}

func linesOf(input string) Files {
	return Files{Stdin: strings.NewReader(input), EachLine: true, MaxLine: 1 << 20}
}

// resultsOf runs a batch on standard input.
func resultsOf(t *testing.T, files Files, q Request, o immunity.Options) (results []*Result) {
	t.Helper()
	deliver := func(r *Result) error {
		results = append(results, r)
		return nil
	}
	batch := Batch{Options: o, Deliver: deliver, Lines: true}
	if err := batch.Run(t.Context(), files.Jobs([]string{StandardInput}, q)); err != nil {
		t.Fatal(err)
	}
	return results
}

func lineOf(t *testing.T, r *Result) string {
	t.Helper()
	var line strings.Builder
	if err := r.WriteLine(&line); err != nil {
		t.Fatal(err)
	}
	return line.String()
}

func TestABatchGivesWhatEachFunctionGivesAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var inputs []Input
	var input strings.Builder
	for _, n := range []int{6, 8, 15, 7, 10, 6, 15, 9} {
		f := randomFunction(rng, n)
		inputs = append(inputs, Input{Function: f})
		fmt.Fprintln(&input, "0x"+f.Hex())
	}

	// The spectrum at n = 15 fits in the tight limit, but not in a worker's share of it.
	tight := immunity.Options{Workers: 4, MaxMemory: 400_000}
	for _, c := range []struct {
		request Request
		options immunity.Options
	}{
		{Request{Criteria: []string{Nonlinearity, Degree, AI}}, roomy},
		{Request{Criteria: []string{Nonlinearity, Indicators}}, tight},
		{Request{Criteria: []string{Spectrum}, Annihilators: new(3)}, roomy},
	} {
		results := resultsOf(t, linesOf(input.String()), c.request, c.options)
		if len(results) != len(inputs) {
			t.Fatalf("%d results for %d functions", len(results), len(inputs))
		}
		for i, got := range results {
			want, err := Evaluate(t.Context(), inputs[i], c.request, c.options)
			if err != nil || want.LeftOut != nil {
				t.Fatal(err, want.LeftOut)
			}
			want.Source = fmt.Sprint("standard input:", i+1)
			want.ReadAs = got.ReadAs
			if lineOf(t, got) != lineOf(t, want) {
				t.Errorf("%+v: got\n%.600s\nwant\n%.600s", c.request, lineOf(t, got), lineOf(t, want))
			}
		}
	}
}

func TestLinesEndInAnyWayAndABadOneStopsNothing(t *testing.T) {
	input := "6ca0\r\n\r\n# a comment\n?!\r" + strings.Repeat("6", 64) + "\nx0*x1\r\rx0"
	want := []string{"1: 4", "4: unread", "5: unread", "6: 2", "8: 1"}

	for _, reader := range []io.Reader{strings.NewReader(input), iotest.OneByteReader(strings.NewReader(input))} {
		var got []string
		for _, r := range resultsOf(t, Files{Stdin: reader, EachLine: true, MaxLine: 50}, Request{}, roomy) {
			line := strings.TrimPrefix(r.Source, "standard input:")
			if r.Unreadable() {
				got = append(got, line+": unread")
			} else {
				got = append(got, fmt.Sprint(line, ": ", r.N))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAStreamThatBreaksOffIsNotReadAsShorter(t *testing.T) {
	stream := io.MultiReader(strings.NewReader("6ca0\n6c"), iotest.ErrReader(io.ErrUnexpectedEOF))
	results := resultsOf(t, Files{Stdin: stream, EachLine: true, MaxLine: 50}, Request{}, roomy)
	if len(results) != 2 || results[0].Unreadable() || !results[1].Unreadable() {
		t.Errorf("got %+v", results)
	}
}

func TestEachLineOfASlowStreamIsAnsweredBeforeTheNextComes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stream, feed := io.Pipe()
		delivered := 0
		flushed := 0
		batch := Batch{Options: roomy}
		batch.Deliver = func(*Result) error {
			delivered++
			return nil
		}
		batch.Idle = func() error {
			flushed = delivered
			return nil
		}
		files := Files{Stdin: stream, EachLine: true, MaxLine: 50}
		done := make(chan error)
		go func() { done <- batch.Run(t.Context(), files.Jobs([]string{StandardInput}, Request{})) }()

		// The first line is shorter than a byte-order mark, and the second could still get a \n.
		for i, line := range []string{"e8\n", "6ca0\r", "\nx0\n"} {
			fmt.Fprint(feed, line)
			synctest.Wait()
			if flushed != i+1 {
				t.Errorf("%d results after the line %q", flushed, line)
			}
		}
		feed.Close()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
}

// aesTable returns the S-box by its definition: the inverse modulo x^8 + x^4 + x^3 + x + 1, and then an affine map.
func aesTable() (table [256]int) {
	product := func(a, b byte) (sum byte) {
		for ; b != 0; b >>= 1 {
			sum ^= a * (b & 1)
			a = a<<1 ^ 0x1b*(a>>7)
		}
		return sum
	}
	for x := range table {
		var inverse byte
		for y := range 256 {
			if product(byte(x), byte(y)) == 1 {
				inverse = byte(y)
			}
		}
		image := byte(0x63)
		for turn := range 5 {
			image ^= bits.RotateLeft8(inverse, turn)
		}
		table[x] = int(image)
	}
	return table
}

func sboxOf(table any) Files {
	list, _ := json.Marshal(table)
	return Files{Stdin: bytes.NewReader(list), AllComponents: true}
}

func TestEveryComponentOfAES(t *testing.T) {
	table := aesTable()
	if table[0] != 0x63 || table[0x53] != 0xed {
		t.Fatal("the table is not that of FIPS 197")
	}

	results := resultsOf(t, sboxOf(table), Request{Criteria: []string{Nonlinearity, Degree, AI}}, roomy)
	if len(results) != 256 {
		t.Fatalf("%d results, the first of them %+v", len(results), results[0])
	}
	for i, r := range results[:255] {
		if r.Component != uint64(i+1) || *r.Nonlinearity != 112 || *r.Degree != 7 || *r.AI != 4 {
			t.Errorf("component %d: %s", i+1, lineOf(t, r))
		}
	}

	const want = `"components":255,"worst":{"algebraic_immunity":{"value":4,"component":1},` +
		`"balanced":{"value":true,"component":1},"degree":{"value":7,"component":1},` +
		`"nonlinearity":{"value":112,"component":1}}`
	if got := lineOf(t, results[255]); !strings.Contains(got, want) {
		t.Errorf("the summary is %s", got)
	}
}

func TestTheWorstIsTheFirstOfTheWorstComponents(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		results := resultsOf(t, sboxOf(rng.Perm(16)), Request{}, roomy)
		components := results[:15]

		// Each of these is the lower, the worse a component is.
		for key, merit := range map[string]func(*Result) int{
			"nonlinearity":             func(r *Result) int { return *r.Nonlinearity },
			"degree":                   func(r *Result) int { return *r.Degree },
			"algebraic_immunity":       func(r *Result) int { return *r.AI },
			"fast_algebraic_immunity":  func(r *Result) int { return *r.FAI },
			"d(1)":                     func(r *Result) int { return *r.FAA[0].D },
			"resiliency":               func(r *Result) int { return *r.Resiliency },
			"propagation":              func(r *Result) int { return *r.Propagation },
			"absolute_indicator":       func(r *Result) int { return -int(*r.AbsoluteIndicator) },
			"sum_of_squares_indicator": func(r *Result) int { return -int(r.SumOfSquares.Int64()) },
			"linear_dimension":         func(r *Result) int { return -len(r.LinearStructures) },
		} {
			want := slices.MinFunc(components, func(a, b *Result) int { return merit(a) - merit(b) })
			got := results[15].Worst[key]
			sameValue := magnitude(got.Value).CmpAbs(magnitude(merit(want))) == 0
			if *got.Component != want.Component || !sameValue {
				t.Errorf("%s: the worst is %v at %d, and not at %d", key, got.Value, *got.Component, want.Component)
			}
		}
	}
}

func TestAComponentThatWasNotCheckedLeavesTheWorstOpen(t *testing.T) {
	s := newSummary(Request{Criteria: []string{Nonlinearity, Degree, FAAGood}})
	known := &criteria.Report{Nonlinearity: new(4), FAAGood: new(true), Good: new(false)}
	s.add(&Result{Component: 1, Report: known})
	s.add(&Result{Component: 2, Report: &criteria.Report{}})

	worst := s.result().Worst
	if worst["nonlinearity"] != (Worst{}) || worst["faa_good"] != (Worst{}) || worst["good"].Value != false {
		t.Errorf("got %+v", worst)
	}
}
