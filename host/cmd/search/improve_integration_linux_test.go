//go:build integration

package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestIntegrationImproveReachesEveryMark(t *testing.T) {
	t.Parallel()
	for name, mark := range marks {
		t.Run(name, func(t *testing.T) {
			for seed := 1; seed <= 5; seed++ {
				mark.reach(t, seed)
			}
		})
	}
}

func TestIntegrationACustomRunSurvivesFiftyKills(t *testing.T) {
	t.Parallel()
	killOwnRun(t, oddCustomRun, 50)
}

func TestIntegrationThePageOnImproveRuns(t *testing.T) {
	t.Parallel()
	page := (&desk{T: t, dir: root}).read("docs/improve.md")
	codeIn := func(language string) [][]string {
		return regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1)
	}

	d := watched(t)
	var output strings.Builder
	for _, block := range codeIn("sh") {
		stdout, stderr := d.run(0, "sh", "-ec", block[1])
		output.WriteString(stderr + stdout)
	}
	for _, block := range codeIn("text") {
		if !strings.Contains(output.String(), block[1]) {
			t.Errorf("the page shows\n%s\nbut its commands print\n%s", block[1], &output)
		}
	}

	if better := d.evaluate("better/best.hex"); !*better.Good {
		t.Errorf("the better function is %+v", better)
	}
	if resilient := d.evaluate("resilient/best.hex"); !resilient.ShowsGoodResilient() {
		t.Errorf("the resilient function is %+v", resilient)
	}
}

func TestIntegrationTheReadyConfigForFifteenVariables(t *testing.T) {
	t.Parallel()
	best := newDesk(t).search("--config", "n15", "--rounds", "2").Best
	if *best.Nonlinearity < marks["Patterson-Wiedemann"].nonlinearity || !*best.Good {
		t.Errorf("it finds %+v", best.Report)
	}
}
