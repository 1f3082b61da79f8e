package forms

import (
	"strings"
	"testing"
)

func TestACommentThatMayBeArithmeticGetsAWarning(t *testing.T) {
	const warning = "is passed over as a comment"
	for text, warned := range map[string]bool{
		"x0*x1 % 2 + x2":          true,
		"(x0 + x1)%2 ^ (x2*x3)%2": true,
		"(x0 + x1) % 2 == 0":      true,
		"(x0 + x1 + x2) % 4":      true,
		"(x0 + x1 + x2) // 2":     true,
		"(x0 + x1 + x2)//2 % 2;":  true,
		"x0 % 2 and x1":           true,
		strings.Repeat("# a note\n", 200) + "x0*x1 % 2 + x2": true,
		"Tr(x^3) % 2 + Tr(x)":                                true,
		"(x0*x1 + x2) % 2":                                   false,
		"(x0*x1 + x2) % 2; # parity":                         false,
		"x0*x1 % 2\n+ x2 % 2":                                false,
		"x0*x1 + x2 % 3 variables":                           false,
		"x0*x1 + x2 // 2nd function":                         false,
		"x0*x1 + x2 % 2 orbits":                              false,
		"% 2024\nx0*x1 + x2":                                 false,
	} {
		reading, err := Read(strings.NewReader(text), Options{N: 4})
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}

		if strings.Contains(strings.Join(reading.Warnings, "\n"), warning) != warned {
			t.Errorf("%q: got the warnings %q", text, reading.Warnings)
		}
	}
}

func TestBothCasesOfXGetAWarning(t *testing.T) {
	for text, warned := range map[string]bool{"X1*x1 + X0": true, "X0*X1": false, "x0 XOR x1": false} {
		reading, err := Read(strings.NewReader(text), Options{})
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}

		if strings.Contains(strings.Join(reading.Warnings, "\n"), "X and x") != warned {
			t.Errorf("%q: got the warnings %q", text, reading.Warnings)
		}
	}
}
