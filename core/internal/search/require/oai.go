package require

import (
	"fmt"

	"polarsearch/core/immunity"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// oai asks for optimal algebraic immunity. Its only cheap test is for frames on a user's table.
var oai = Rule{
	Key:   setting.Key{Name: "oai", Kind: setting.Flag, Help: "accept only optimal algebraic immunity; by default true"},
	Good:  true,
	Needs: Immunity,
	Test:  testImmunity,

	Obstructions: guard.ImmunityKinds,
}

func testImmunity(f Facts, _ Levels) (refusal string, settled bool) {
	optimal := immunity.Optimal(f.N)
	switch {
	case f.AI != nil && *f.AI != optimal:
		return fmt.Sprintf("algebraic immunity %d, not %d", *f.AI, optimal), true
	case f.AIAtMost != nil && *f.AIAtMost < optimal:
		return fmt.Sprintf("algebraic immunity at most %d, not %d", *f.AIAtMost, optimal), true
	}
	return "", f.AI != nil
}
