//go:build integration

package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// These tests need Python. They run the exported script on a stand-in that has Sage's known faults.

// sageScript returns a desk whose Python finds the stand-in, and the script for a table of bits.
func sageScript(t *testing.T, table string) (*desk, string) {
	t.Helper()
	d := newDesk(t)
	standIn := filepath.Join(root, "host/cmd/search/testdata/standin")
	d.env = []string{"PYTHONPATH=" + standIn, "PYTHONDONTWRITEBYTECODE=1"}

	d.write("f.txt", table)
	script, _ := d.run(0, "search", "eval", "f.txt", "--input", "bits", "--format", "sage")
	return d, script
}

func TestIntegrationSageScriptAgreesDespiteSagesFaults(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, table          string
		immunity, resiliency int
	}{
		{"unbalanced and immune", "00100100", 1, -1},
		{"unbalanced", "11111000", 0, -1},
		{"bent", "0000010100110110", 0, -1},
		{"parity", "01101001", 2, 2},
		{"majority", "00010111", 0, 0},
		{"zero", "00000000", 3, -1},
		{"one", "1111", 2, -1},
		{"one variable", "01", 0, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, script := sageScript(t, c.table)
			d.write("check.py", script)
			want := fmt.Sprintf("agrees: correlation_immunity = %d\nagrees: resiliency = %d\n",
				c.immunity, c.resiliency)

			// Sage runs a .py file as it is, and rewrites the numbers of a .sage file first.
			for _, command := range [][]string{{"python3", "check.py"}, {"python3", "-m", "sage", "check.py"}} {
				stdout, _ := d.run(0, command...)
				if !strings.Contains(stdout, want) || strings.Contains(stdout, "not checked") {
					t.Errorf("%s: got\n%swant all checked, with\n%s", command, stdout, want)
				}
			}
		})
	}
}

func TestIntegrationSageScriptRefusesEachWrongClaim(t *testing.T) {
	t.Parallel()
	d, script := sageScript(t, "00100100")
	for key, name := range map[string]string{
		"weight":                   "weight",
		"nonlinearity":             "nonlinearity",
		"degree":                   "degree",
		"correlation_immunity":     "correlation_immunity",
		"resiliency":               "resiliency",
		"absolute_indicator":       "absolute_indicator",
		"sum_of_squares_indicator": "sum_of_squares_indicator",
		"algebraic_immunity":       "algebraic_immunity",
		"propagation":              "propagation",
		"1":                        "d(1)",
	} {
		claim := regexp.MustCompile(`("` + key + `": )-?\d+`)
		d.write("check.py", claim.ReplaceAllString(script, "${1}77"))

		stdout, _ := d.run(1, "python3", "check.py")
		if !strings.Contains(stdout, "WRONG: "+name) || strings.Count(stdout, "WRONG") != 1 {
			t.Errorf("with a wrong %s, got\n%s", name, stdout)
		}
	}
}

func TestIntegrationSageScriptChecksTheLists(t *testing.T) {
	t.Parallel()
	d, _ := sageScript(t, "00010111")
	script, _ := d.run(0, "search", "eval", "f.txt", "--input", "bits", "--format", "sage",
		"--criteria", "propagation,spectrum,autocorrelation", "--annihilators", "2")
	d.write("check.py", script)
	d.run(0, "python3", "-m", "sage", "check.py")

	// Each pattern ends before the first value of a claim.
	for name, before := range map[string]string{
		"linear_structures":                    `"linear_structures": \[\s*`,
		"walsh":                                `"walsh": \[\s*`,
		"autocorrelation":                      `"autocorrelation": \[\s*`,
		"annihilators of_f, dimension":         `"dimension": `,
		"annihilators of_f, rank of the basis": `"basis": \[\s*"`,
	} {
		claim := regexp.MustCompile(`(` + before + `)\w+`)
		d.write("check.py", claim.ReplaceAllString(script, "${1}77"))

		stdout, _ := d.run(1, "python3", "check.py")
		if !strings.Contains(stdout, "WRONG: "+name) {
			t.Errorf("with a wrong %s, got\n%s", name, stdout)
		}
	}
}
