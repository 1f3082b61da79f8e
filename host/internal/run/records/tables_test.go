package records_test

import (
	"fmt"
	"path"
	"slices"
	"testing"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/records"
)

// A summary picks the record by its requirements, and the manual by its name, so the two must agree.
func TestEachRecordIsInTheTableOfItsRequirements(t *testing.T) {
	folders := map[family.Requirements]string{
		family.Good():          "records",
		family.GoodResilient(): "records/resilient",
		{OAI: true}:            "records/oai",
	}
	for _, e := range readFolder(t) {
		folder := folders[e.Require]
		if want := fmt.Sprint(folder, "/n", e.N); e.Name != want {
			t.Errorf("%s has the requirements %+v, and so belongs at %q", e.Name, e.Require, want)
		}
		if folder != "records" && !slices.Contains(records.Subfolders(), path.Base(folder)) {
			t.Errorf("`search verify records` would pass over %s", e.Name)
		}
	}
}
