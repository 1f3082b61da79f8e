package main

import (
	"encoding/xml"
	"strings"
	"testing"

	"polarsearch/core/construct"
)

// rowAt returns a row of n = 10, whose bent bound is 496, with a checked record.
func rowAt(nonlinearity int, change func(*row)) row {
	r := row{
		n:      10,
		paper:  476,
		best:   construction{Name: carletFeng, Nonlinearity: 484, check: check{Immunity: byRank, FAACheckedTo: 4}},
		record: &record{N: 10, Nonlinearity: nonlinearity, FAACheckedTo: 4},
	}
	r.record.Known.Immunity = byRank
	if change != nil {
		change(&r)
	}
	return r
}

func TestTheTableSaysWhatARecordIsWorth(t *testing.T) {
	rows := map[string]row{
		"| 10 | 20 | 12 | **6** | 490 |  |":                         rowAt(490, nil),
		"| **12** | 484 | ties Carlet-Feng |":                       rowAt(484, nil),
		"| **14** | 482 | below Carlet-Feng |":                      rowAt(482, nil),
		"| 484 | only a known construction |":                       rowAt(484, func(r *row) { r.record.FoundBy.Strategy = "base" }),
		"| **6†** | 490 | FAA checked to e = 3 of 4 |\n\n† Not":     rowAt(490, func(r *row) { r.record.FAACheckedTo = 3 }),
		"| **6†** | 490 | immunity not checked |\n\n† Not":          rowAt(490, func(r *row) { r.record.Known.Immunity = notChecked }),
		"| 12† | **6** | 490 |  |\n\n† Not":                         rowAt(490, func(r *row) { r.best.FAACheckedTo = 1 }),
		"| 10 | 20 | 12 |  |  | no record yet |\n\nEach record and": rowAt(490, func(r *row) { r.record = nil }),
	}
	for want, r := range rows {
		if got := distances([]row{r}); !strings.Contains(got, want) {
			t.Errorf("want %q in\n%s", want, got)
		}
	}
}

func TestThePictureShowsWhatIsNotChecked(t *testing.T) {
	missing := row{n: 11, best: construction{Nonlinearity: 986, check: check{Immunity: byRank, FAACheckedTo: 5}}}
	for hollow, checkedTo := range []int{4, 3} {
		svg := picture([]row{rowAt(490, func(r *row) { r.record.FAACheckedTo = checkedTo }), missing})
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil {
			t.Fatal(err)
		}
		if strings.Count(svg, `z" fill="none"`) != hollow || strings.Count(svg, "hollow") != hollow {
			t.Errorf("want %d hollow markers in\n%s", hollow, svg)
		}
	}
}

func TestTheBentBound(t *testing.T) {
	for n, want := range map[int]int{6: 28, 7: 58, 9: 244, 15: 16293, 24: 8386560} {
		if got := bentBound(n); got != want {
			t.Errorf("n = %d: the bent bound is %d, not %d", n, want, got)
		}
	}
}

func TestAConstructionThatFailsFAAIsPassedOver(t *testing.T) {
	f, err := construct.TuDeng(5)
	if err != nil {
		t.Fatal(err)
	}
	best, err := bestConstruction(t.Context(), 10, lastE(10))
	if err != nil {
		t.Fatal(err)
	}
	if best.Name != carletFeng || best.Nonlinearity >= f.Nonlinearity() || !best.isFull(10) {
		t.Errorf("got %+v, beside Tu-Deng's %d", best, f.Nonlinearity())
	}
}

func TestAStoredFigureIsComputedAgain(t *testing.T) {
	for claimed, holds := range map[int]bool{232: true, 236: false} {
		_, err := recall([]construction{{N: 9, Name: carletFeng, Generator: 1, Nonlinearity: claimed}}, 9)
		if (err == nil) != holds {
			t.Errorf("%d: got %v", claimed, err)
		}
	}
}

func TestOnlyTheMarkedPartIsReplaced(t *testing.T) {
	const page = "a\n<!-- make generate writes this: x -->\nold\n<!-- end -->\nb\n<!-- end -->\n"
	got, err := replacePart(page, "x", "$1\n")
	if err != nil || got != strings.Replace(page, "old\n", "\n$1\n\n", 1) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := replacePart(page, "y", ""); err == nil {
		t.Error("a page without the part is accepted")
	}
}

func TestOnlyTheSameFunctionSharesItsCheck(t *testing.T) {
	best := construction{N: 9, Name: carletFeng, Generator: 5, Nonlinearity: 236, check: check{FAACheckedTo: 2}}
	f, err := best.build()
	if err != nil {
		t.Fatal(err)
	}

	for hex, want := range map[string]int{f.Hex(): 4, f.Complement().Hex(): 2} {
		r := row{n: 9, best: best, record: &record{Hex: hex, Nonlinearity: 236, FAACheckedTo: 4}}
		if err := r.shareCheck(); err != nil {
			t.Fatal(err)
		}
		if r.best.FAACheckedTo != want {
			t.Errorf("it is checked to e = %d, want %d", r.best.FAACheckedTo, want)
		}
	}
}
