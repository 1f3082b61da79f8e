package slurm

import (
	"strings"
	"testing"
	"time"
)

func TestLimitsAreReadAsSbatchReadsThem(t *testing.T) {
	minutes := map[string]time.Duration{
		"90": 90, "12:00": 12, "2:01": 3, "12:00:00": 720, "0:90:00": 90,
		"2-0": 2880, "1-2:03": 1563, "1-2:03:04": 1564,
		"0": 0, "-1": 0, "UNLIMITED": 0, "infinite": 0,
	}
	for value, want := range minutes {
		if got, err := parseLimit(value); err != nil || got != want*time.Minute {
			t.Errorf("%s is %v (%v), want %d minutes", value, got, err, want)
		}
	}

	wrong := []string{"", "48h", "1.5", "-5", "1:", "1-", "1:2:3:4", "1-2-3", " 5", "24856-0", strings.Repeat("9", 30)}
	for _, value := range wrong {
		if got, err := parseLimit(value); err == nil {
			t.Errorf("%q is read as %v", value, got)
		}
	}
}

func TestTheLimitAndWarningThatCountMustFit(t *testing.T) {
	tests := []struct{ variable, options, blamed string }{
		{options: ""},
		{options: "--time=3"},
		{options: "--time=2:01"},
		{options: "--time=1 -t 10"},
		{options: "--time -1 --exclusive --comment text --mem=1G"},
		{options: "--time=10 --signal=B:USR1@480"},
		{options: "--time=3 --signal=B:TERM"},
		{options: "--time=10", variable: "1"},
		{options: "", variable: "1", blamed: "SBATCH_TIMELIMIT"},
		{options: "", variable: "soon", blamed: "SBATCH_TIMELIMIT"},
		{options: "--time=2", blamed: "--time"},
		{options: "--time=10 -t2", blamed: "-t"},
		{options: "-Ht 2", blamed: "-t"},
		{options: "--time=1h --time=10", blamed: "--time"},
		{options: "--time", blamed: "--time"},
		{options: "--time=60 --time-min 1", blamed: "--time-min"},
		{options: "--time=10 --sig B:USR1@481", blamed: "--time"},
		{options: "--signal=USR1@30", blamed: "--signal"},
		{options: "--signal=B:USR1@0", blamed: "--signal"},
		{options: "-c two", blamed: "-c"},
	}
	for _, test := range tests {
		t.Setenv("SBATCH_TIMELIMIT", test.variable)
		err := Job{Warning: 30 * time.Second, Options: strings.Fields(test.options)}.Check()

		blamed := ""
		if err != nil {
			blamed, _, _ = strings.Cut(err.Error(), ":")
		}
		if blamed != test.blamed {
			t.Errorf("%+v: got %v", test, err)
		}
	}
}
