package hunt

import (
	"fmt"
	"maps"
	"math"
	"strings"
	"testing"

	"polarsearch/plugins/protocol"
)

func TestFailuresAddUpOverRounds(t *testing.T) {
	earlier := map[string]int64{"not balanced": 2}
	verdicts := []*protocol.Verdict{{Refusal: "not balanced"}, {Refusal: "not FAA-good"}, {}}

	got := withFailures(earlier, verdicts, map[string]int64{"not FAA-good": 5, "nothing": 0, "less": -1})
	if want := map[string]int64{"not balanced": 3, "not FAA-good": 6}; !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if earlier["not balanced"] != 2 {
		t.Error("the earlier counts have changed")
	}
}

func TestAPluginCannotFillTheCheckpointWithFailures(t *testing.T) {
	withheld := map[string]int64{}
	for i := range 1000 {
		withheld[fmt.Sprint(i, strings.Repeat("é", 1000))] = math.MaxInt64
	}

	got := withFailures(withFailures(nil, nil, withheld), nil, withheld)
	if len(got) != mostFlaws {
		t.Errorf("%d flaws are kept, want %d", len(got), mostFlaws)
	}
	for flaw, count := range got {
		if len([]rune(flaw)) != longestFlaw || count != largestCount {
			t.Errorf("a flaw of %d bytes has the count %d", len(flaw), count)
		}
	}
}
