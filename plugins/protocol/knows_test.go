package protocol

import (
	"strings"
	"testing"

	"polarsearch/core/family"
)

func TestAPluginIsRefusedJustForWhatItDoesNotKnow(t *testing.T) {
	first := &Description{}
	if err := first.CheckKnows(family.Bent, 8, family.Good()); err != nil {
		t.Errorf("a task of the first release is refused: %v", err)
	}

	for want, err := range map[string]error{
		"know odd n, which":                      first.CheckKnows(family.Band, 9, family.Good()),
		"know the custom family, which":          first.CheckKnows("custom", 8, family.Good()),
		"know the requirement resiliency, which": first.CheckKnows(family.Bent, 8, family.GoodResilient()),
		`lists "odd_n" and "resiliency" under`:   first.CheckKnows(family.Band, 9, family.GoodResilient()),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}

	current := &Description{Knows: Known()}
	for _, name := range family.Names() {
		if err := current.CheckKnows(name, 9, family.GoodResilient()); err != nil {
			t.Error(err)
		}
	}
}
