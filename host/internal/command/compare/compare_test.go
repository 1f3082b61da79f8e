package compare

import (
	"strings"
	"testing"

	"polarsearch/host/internal/run/hunt"
)

func TestStatistics(t *testing.T) {
	gain := func(nonlinearity int, seconds float64) hunt.Gain {
		return hunt.Gain{Nonlinearity: nonlinearity, Seconds: seconds}
	}
	c := &Comparison{CPUSeconds: 2, Strategies: []Strategy{
		{Name: "a", Trials: [][]hunt.Gain{{gain(10, 0.1), gain(14, 0.5)}, {gain(14, 1)}, {gain(14, 0.2)}, {gain(12, 1)}, nil}},
		{Name: "b", Trials: [][]hunt.Gain{{gain(12, 1)}}},
	}}
	c.conclude()
	rows := c.Table().Rows
	if got, want := strings.Join(append(rows[0], rows[1]...), ","), "a,0,12,14,14,14,60%,0.500,1.900,b,12,12,12,12,12,0%,,"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
