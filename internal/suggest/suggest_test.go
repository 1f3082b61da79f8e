package suggest

import "testing"

func TestOnlyANearNameIsSuggested(t *testing.T) {
	valid := []string{"m", "seed", "time", "heat", "hex", "annealing", "family.t", "family.lines"}
	for name, want := range map[string]string{
		"M":           "m",
		"sed":         "seed",
		"haet":        "heat",
		"anealing":    "annealing",
		"family.line": "family.lines",
		"ann":         "annealing",
		"objective":   "",
		"c":           "",
		"family.x":    "",
		"":            "",
	} {
		got, ok := Near(name, valid)
		if ok != (want != "") || ok && got != want {
			t.Errorf("%q: got %q, %v; want %q", name, got, ok, want)
		}
	}
}
