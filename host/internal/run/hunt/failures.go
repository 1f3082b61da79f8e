package hunt

import (
	"maps"
	"slices"

	"polarsearch/plugins/protocol"
)

// A plugin's words and counts may be anything, so these bound what a checkpoint keeps of them.
const (
	mostFlaws    = 16
	longestFlaw  = 80
	largestCount = 1 << 44
)

// withFailures returns a walker's failures with those of one more round: what the host
// has refused, and what the plugin has withheld. It does not change the earlier ones.
func withFailures(earlier map[string]int64, verdicts []*protocol.Verdict, withheld map[string]int64) map[string]int64 {
	counts := map[string]int64{}
	maps.Copy(counts, earlier)
	for _, verdict := range verdicts {
		count(counts, verdict.GetRefusal(), 1)
	}
	for _, flaw := range slices.Sorted(maps.Keys(withheld)) {
		count(counts, flaw, withheld[flaw])
	}
	return counts
}

func count(counts map[string]int64, flaw string, more int64) {
	if runes := []rune(flaw); len(runes) > longestFlaw {
		flaw = string(runes[:longestFlaw])
	}
	hasRoom := counts[flaw] > 0 || len(counts) < mostFlaws
	if flaw != "" && more > 0 && hasRoom {
		counts[flaw] = min(counts[flaw]+min(more, largestCount), largestCount)
	}
}
