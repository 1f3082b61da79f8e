package frame

import (
	"math/rand/v2"
	"testing"
)

// plainGains returns all that some stocks can add to a weight.
func plainGains(stocks []Stock) map[int]bool {
	gains := map[int]bool{0: true}
	for _, s := range stocks {
		more := map[int]bool{}
		for gain := range gains {
			for count := range s.Count + 1 {
				more[gain+count*s.Gain] = true
			}
		}
		gains = more
	}
	return gains
}

func TestShareOutFindsFlipsJustWhereThereAreAny(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		stocks := make([]Stock, rng.IntN(5))
		for i := range stocks {
			stocks[i] = Stock{Count: 1 + rng.IntN(9), Gain: (1 + rng.IntN(12)) * (1 - 2*rng.IntN(2))}
		}
		possible := plainGains(stocks)

		for gain := -40; gain <= 40; gain++ {
			flips, ok := ShareOut(stocks, gain)
			total := 0
			for i, count := range flips {
				total += count * stocks[i].Gain
				ok = ok && 0 <= count && count <= stocks[i].Count
			}
			if ok != possible[gain] || ok && total != gain {
				t.Fatalf("%v for a gain of %d: the flips are %v", stocks, gain, flips)
			}
		}
	}
}
