// Package cyclic works with the generators of a cyclic group, each given as a power of a fixed one.
package cyclic

import (
	"fmt"
	"slices"
)

// Mod returns a modulo n, from 0 to n − 1.
func Mod(a, n int) int { return (a%n + n) % n }

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// CheckGenerator returns an error unless the power d generates a group of the given order.
func CheckGenerator(d, order int) error {
	inRange := -order < d && d < order
	if !inRange || gcd(Mod(d, order), order) != 1 {
		const cause = "%d gives no generator; use a number between -%d and %[2]d that is prime to %[2]d"
		return fmt.Errorf(cause, d, order)
	}
	return nil
}

// double returns 2d modulo 2^k − 1, which is the k bits of d rotated by one.
func double(d, k int) int { return (d<<1 | d>>(k-1)) & (1<<k - 1) }

// ClassOf returns the least of d, 2d, 4d, … modulo 2^k − 1. The Frobenius map of GF(2^k)
// takes each of these generators to the next, so they give equivalent functions.
func ClassOf(d, k int) int {
	d = Mod(d, 1<<k-1)
	least := d
	for range k {
		d = double(d, k)
		least = min(least, d)
	}
	return least
}

// Classes returns the least of each class {d, 2d, 4d, …} of the generators of GF(2^k)*.
func Classes(k int) []int { return classes(k, false) }

// ClassesUpToSign is like Classes, but d and −d are in one class too.
func ClassesUpToSign(k int) []int { return classes(k, true) }

func classes(k int, upToSign bool) []int {
	order := 1<<k - 1

	// An even d is twice a smaller one.
	var least []int
	for d := 1; d < order; d += 2 {
		if leadsClass(d, k, upToSign) && gcd(d, order) == 1 {
			least = append(least, d)
		}
	}
	return slices.Clip(least)
}

func leadsClass(d, k int, upToSign bool) bool {
	order := 1<<k - 1
	other := d
	for range k {
		if other < d || upToSign && order-other < d {
			return false
		}
		other = double(other, k)
	}
	return true
}
