package flats

// prices holds one for each lift, by its number. That of a piece is the sum of those of its lifts.
type prices []int64

// barred is the price of a lift that may not be taken. A clique's vertex brings
// fewer than 32 lifts, so no sum overflows, and no true price comes near to half of it.
const barred = 1 << 58

func isBarred(price int64) bool { return price > barred/2 }

// set gives the base's lift of each x the price values[x], negated if the lift is odd. It bars all
// other lifts, and those of 0, of the inputs that are not free, and of those that are taken.
//
// To change a subspace takes W far on one coset of its dual. Let the values be the transform of some weights
// of the coefficients. Then the subspace's price is its size times the weight of that coset, less a constant.
func (c prices) set(b *board, values []int64, taken []lift) {
	for x := range b.inputs() {
		p := b.liftOf(x)
		c[p] = values[x] * (1 - 2*int64(p&1))
		c[p^1] = barred
		if x == 0 || b.free.At(x) == 0 {
			c[p] = barred
		}
	}
	for _, p := range taken {
		c[p] = barred
	}
}

// barOdd leaves only the lifts that a level subspace can have.
func (c prices) barOdd() {
	for p := 1; p < len(c); p += 2 {
		c[p] = barred
	}
}

// of returns the price of a subspace.
func (c prices) of(s subspace) int64 { return c.ofCoset(0, s.piece()) }

// ofCoset returns the price of the sums of p with each of some lifts.
func (c prices) ofCoset(p lift, others []lift) int64 {
	var sum int64
	for _, other := range others {
		sum += c[p^other]
	}
	return sum
}

// transform replaces values by their Walsh-Hadamard transform. They are too wide for boolfn.Transform.
func transform(values []int64) {
	for half := 1; half < len(values); half *= 2 {
		for first := 0; first < len(values); first += 2 * half {
			for i := first; i < first+half; i++ {
				low := values[i]
				high := values[i+half]
				values[i] = low + high
				values[i+half] = low - high
			}
		}
	}
}
