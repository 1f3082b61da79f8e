package protocol

import (
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"polarsearch/core/family"
)

func TestEveryListedRequirementReachesAPlugin(t *testing.T) {
	for _, key := range family.RequirementKeys() {
		var want family.Requirements
		if err := want.SetLevel(key.Name, max(key.Most, 1)); err != nil {
			t.Fatal(err)
		}

		if got, err := NewRequirements(want).Decode(); err != nil || got != want {
			t.Errorf("%s arrives as %+v, %v", key.Name, got, err)
		}
	}
}

func TestAGoodFunctionIsAskedForAsInTheFirstRelease(t *testing.T) {
	got := NewRequirements(family.Good())
	if !proto.Equal(got, &Requirements{Oai: true, Degree: true, Faa: true}) {
		t.Errorf("got %v", got)
	}
}

func TestARequirementOfALaterReleaseIsRefused(t *testing.T) {
	later := &Requirements{Others: map[string]int32{"unheard-of": 1}}

	_, err := later.Decode()
	if err == nil || !strings.Contains(err.Error(), "unheard-of") {
		t.Errorf("got %v", err)
	}
}
