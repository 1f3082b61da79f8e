package paper

import (
	"fmt"
	"strings"
	"testing"

	"polarsearch/core/immunity"
	"polarsearch/internal/slow"
)

func TestFiguresAndVerdicts(t *testing.T) {
	slow.Test(t)
	r, err := New(t.Context(), 10, immunity.Options{})
	if err != nil {
		t.Fatal(err)
	}

	var figures string
	for _, table := range r.Tables {
		for _, s := range table.Series {
			figures += fmt.Sprintln(s.Name, s.Values)
		}
	}
	for _, want := range []string{
		"Construction 1 [6 24 112 480 1988 8036 32520 130520 523164]",
		"Construction 2 [4 22 112 476 1986 8026 32512 130494 523154]",
		"variant [4 24 112 476 1986 8024 32510 130494 523152]",
		"Carlet-Feng [4 24 112 484 1970 8036 32530 130442 523154]",
		"primitive element [4 24 112 484 1994 8090 32570 130666 523508]",
		"Tang-Carlet-Tang [4 22 110 476 1982 8028 32508 130504 523144]",
		"Tu-Deng [4 26 116 490 2008 8118 32624 130792 523748]",
		"over s and c [2 4 8 12 16 26 40 58 80]",
		"3 6 13 27 55 113 227 462]",
		"1 3 5 9 17 29 57 99]",
	} {
		if !strings.Contains(figures, want) {
			t.Errorf("%s\nlacks %s", figures, want)
		}
	}

	var differing string
	for _, c := range r.Claims {
		if c.Verdict != Agrees {
			differing += c.Name + ": " + c.Verdict + "\n"
		}
	}
	const want = `Univariate formula, as printed: differs
Lemma on sums of K − 1, as printed: differs
First formula for nonlinearity: differs
Table: Construction 2: differs
Table: Carlet-Feng: differs
Table: Tang-Carlet-Tang: differs
Table: Bent bound: differs
Conjecture on Φ_s: evidence only
`
	if differing != want || r.Failed() {
		t.Errorf("got\n%swant\n%s", differing, want)
	}
}

func TestAnUnknownDifferenceFails(t *testing.T) {
	for _, known := range [][]int{nil, {3, 4}} {
		r := &Review{ctx: t.Context(), maxM: 4}
		r.claim(statement{
			maxM:    4,
			failsAt: known,
			holds:   func(m int) (bool, error) { return m != 3, nil },
		})
		if !r.Failed() {
			t.Errorf("with %v known: %+v", known, r.Claims)
		}
	}
}
