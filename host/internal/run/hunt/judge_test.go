package hunt

import (
	"fmt"
	"testing"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/store"
)

func TestTheLoopLeavesLongRanksToTheSavedCheck(t *testing.T) {
	for n, isRanked := range map[int]bool{16: true, 18: false, 19: true, 21: false, 22: false, 23: false} {
		text := fmt.Appendf(nil, "n = %d\n[family]\nname = \"band\"\n[[strategy]]\nname = \"tabu\"\n", n)
		c, err := config.Parse("test.toml", text)
		if err != nil {
			t.Fatal(err)
		}

		s := &Search{Plan: &store.Plan{Config: c}}
		if got := s.loopRequest().Rank != criteria.RankNever; got != isRanked {
			t.Errorf("at n = %d the loop computes the rank: %t", n, got)
		}
	}
}
