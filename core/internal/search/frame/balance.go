package frame

import (
	"math/big"
	"math/bits"
	"slices"
)

// EndsBalanced reports whether the member that has some inputs changed is balanced.
func (f *Frame) EndsBalanced(changed []uint32) bool {
	switch {
	case f.Last.Balances:
		return slices.Contains(f.FlippedAt(changed).Walsh(), 0)
	case f.Traits.Has(Described):
		return f.FlippedAt(changed).Balanced()
	}
	return true
}

// A Stock is Count points, each of which adds Gain to the weight when it is flipped.
type Stock struct{ Count, Gain int }

// ShareOut returns how many points of each stock to flip, so that the weight gains a given amount. It takes about
// the same share of each, as far as that can be had. ok is false if no numbers will do. No Gain may be 0.
func ShareOut(stocks []Stock, gain int) (flips []int, ok bool) {
	// Of a stock that loses weight, it counts the points that are left alone. Each of those gains.
	rising := slices.Clone(stocks)
	total := 0
	for i, s := range stocks {
		if s.Gain < 0 {
			rising[i].Gain = -s.Gain
			gain -= s.Count * s.Gain
		}
		total += s.Count * rising[i].Gain
	}

	spare := spareStocks(rising, total)
	canMake := func(gain, from int) bool { return 0 <= gain && gain < len(spare) && int(spare[gain]) >= from }
	if !canMake(gain, 0) {
		return nil, false
	}

	flips = make([]int, len(stocks))
	for i, s := range rising {
		evenShare := (int64(s.Count)*int64(gain) + int64(total)/2) / int64(total)
		taken := nearest(int(evenShare), s.Count, func(count int) bool { return canMake(gain-count*s.Gain, i+1) })
		gain -= taken * s.Gain
		total -= s.Count * s.Gain

		flips[i] = taken
		if stocks[i].Gain < 0 {
			flips[i] = s.Count - taken
		}
	}
	return flips, true
}

// spareStocks returns for each gain up to the total how many of the first stocks it can do without, or −1 if all cannot make it.
func spareStocks(stocks []Stock, total int) []int16 {
	spare := slices.Repeat([]int16{-1}, total+1)
	spare[0] = int16(len(stocks))

	// Bit g of reached is set if the stocks so far can make the gain g.
	reached := big.NewInt(1)
	for i, s := range slices.Backward(stocks) {
		before := new(big.Int).Set(reached)

		// Lots of 1, 2, 4, … points and a last one make up every count.
		for left, lot := s.Count, 1; left > 0; left, lot = left-lot, 2*lot {
			moved := new(big.Int).Lsh(reached, uint(min(lot, left)*s.Gain))
			reached.Or(reached, moved)
		}

		for w, word := range before.AndNot(reached, before).Bits() {
			for rest := uint(word); rest != 0; rest &= rest - 1 {
				spare[w*bits.UintSize+bits.TrailingZeros(rest)] = int16(i)
			}
		}
	}
	return spare
}

// nearest returns the count from 0 to most that will do, and is nearest to a wanted one. There must be one.
func nearest(wanted, most int, willDo func(count int) bool) int {
	for distance := 0; ; distance++ {
		for _, count := range []int{wanted - distance, wanted + distance} {
			if 0 <= count && count <= most && willDo(count) {
				return count
			}
		}
	}
}
