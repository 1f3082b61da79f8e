package eval

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

func evaluated(t *testing.T, in Input, q Request, o immunity.Options) *Result {
	t.Helper()
	r, err := Evaluate(t.Context(), in, q, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestStreamedJSONIsThatOfThePlainEncoder(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 60 {
		q := Request{Criteria: []string{Weight}}
		for _, name := range Names {
			if rng.IntN(2) == 1 {
				q.Criteria = append(q.Criteria, name)
			}
		}
		n := 1 + rng.IntN(9)
		if rng.IntN(2) == 1 {
			q.Annihilators = new(rng.IntN(n + 1))
		}
		// The smaller limits leave out a space, or all of the spectra.
		o := immunity.Options{MaxMemory: []int64{0, 1 << 20, 100}[rng.IntN(3)]}
		r := evaluated(t, Input{Function: randomFunction(rng, n), Label: "}\n"}, q, o)

		var want any
		plain, _ := json.Marshal(r)
		if err := json.Unmarshal(plain, &want); err != nil {
			t.Fatal(err)
		}
		for _, write := range []func(io.Writer) error{r.WriteLine, r.WriteIndented} {
			var out bytes.Buffer
			var got any
			err := errors.Join(write(&out), json.Unmarshal(out.Bytes(), &got))
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%+v: error = %v, and it wrote\n%s\nfor\n%s", q, err, &out, plain)
			}
		}
	}
}

func TestABasisThatDoesNotFitLeavesItsDimension(t *testing.T) {
	// The annihilators of x0 are the multiples of x0 + 1: one for each monomial in 15 variables, of degree up to 3.
	x0 := boolfn.New(16)
	for x := uint32(1); x < 1<<16; x += 2 {
		x0.Flip(x)
	}
	q := Request{Criteria: []string{Weight}, Annihilators: new(4)}
	r := evaluated(t, Input{Function: x0}, q, immunity.Options{MaxMemory: 16 << 20})

	space := r.Annihilators.OfF
	if space.Dimension != 1+15+105+455 || space.Basis != nil || len(r.LeftOut) != 2 {
		t.Errorf("dimension %d, %d tables, left out: %q", space.Dimension, len(space.Basis), r.LeftOut)
	}
}

func TestUsersWordsStayText(t *testing.T) {
	const label = "=1+1\x1b[2J\n\"x\","
	unbalanced, _ := boolfn.ParseHex("6ca0")
	layout := Layout{Request: Request{Criteria: []string{Correlation}}}
	r := evaluated(t, Input{Function: unbalanced, Label: label}, layout.Request, roomy)
	r.Source = "@file\r"

	var out strings.Builder
	sheet := NewCSV(&out, layout)
	if err := errors.Join(sheet.Write(r), sheet.Write(Unread("-f", errors.New("+cause")))); err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	want := [][]string{
		{`'@file\r`, `'=1+1\x1b[2J\n"x",`, "4", "6", "false", "0", "-1", "", "", ""},
		{"'-f", "", "", "", "", "", "", "", "", "'+cause"},
	}
	if err != nil || !reflect.DeepEqual(records[1:], want) {
		t.Errorf("error = %v, and the CSV is\n%s", err, &out)
	}

	out.Reset()
	if err := NewTable(&out, layout).Write(r); err != nil {
		t.Fatal(err)
	}
	if strings.ContainsAny(out.String(), "\x1b\r") || strings.Count(out.String(), "\n") != 2 {
		t.Errorf("the table is %q", &out)
	}
}

func TestQuickCriteriaComeBeforeAnyRank(t *testing.T) {
	// Wherever x0 is 0 the function is x1, so it fails FAA-good at e = 1.
	f := randomFunction(rand.New(rand.NewPCG(3, 3)), leastSlow)
	for x := uint32(0); x < 1<<leastSlow; x += 2 {
		if f.At(x) != int(x>>1&1) {
			f.Flip(x)
		}
	}
	q := Request{Criteria: []string{Nonlinearity, Degree, FAAGood, Indicators}}

	var out strings.Builder
	sheet := NewSheet(&out, q)
	var ahead []string
	soFar := func(partial *Result) {
		if err := sheet.Partial(partial); err != nil {
			t.Error(err)
		}
		ahead = append(ahead, sheet.Ahead(partial)...)
	}

	var beforeImmunity []string
	o := roomy
	o.Progress = func(step string, _ float64) {
		if beforeImmunity == nil && strings.HasPrefix(step, "annihilators") {
			beforeImmunity = append([]string{out.String()}, ahead...)
		}
	}
	r, err := Follow(t.Context(), Input{Function: f}, q, o, soFar)
	if err != nil {
		t.Fatal(err)
	}

	for _, want := range []string{"  nonlinearity  ", "  degree  ", "absolute indicator ", "FAA-good no"} {
		if !strings.Contains(strings.Join(beforeImmunity, "\n"), want) {
			t.Errorf("%q was not known before the immunity: %q", want, beforeImmunity)
		}
	}
	if !strings.Contains(out.String(), "algebraic immunity") || !strings.Contains(out.String(), "FAA-good") {
		t.Errorf("the slow rows did not come before the end:\n%s", &out)
	}

	// In the end it has the words of a sheet that was printed at once.
	var atOnce strings.Builder
	alone := evaluated(t, Input{Function: f}, q, roomy)
	if err := errors.Join(sheet.Finish(r), NewSheet(&atOnce, q).Finish(alone)); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(strings.Fields(out.String()), strings.Fields(atOnce.String())) {
		t.Errorf("in parts:\n%s\nat once:\n%s", &out, &atOnce)
	}
}
