package custom

import (
	"fmt"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/finish"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

var errSetWithoutSymmetry = setting.Errorf("set", "without a symmetry it follows from t and balance; leave it out")

// balanceLast is the last step of the frames with a symmetry, which a linear function that came first would break.
var balanceLast = finish.Step{Balances: true}

// frobenius returns the group of the map x ↦ x^(2^(n/order)) of GF(2^n).
func frobenius(n, order int) *symmetry.Group { return symmetry.New(n, linear.Frobenius(n, order)) }

// orbits are a base's free inputs, sorted into the orbits of a Frobenius map that keeps it.
// An orbit is full if it has as many inputs as the map's order, and else it is short.
type orbits struct {
	*base
	order     int
	frobenius *symmetry.Group
	// inputs lists the orbits by the base's value on them and by their size, in the order of their least inputs.
	inputs [2][frame.MaxN + 1][]uint32
}

func newOrbits(b *base, order int) (*orbits, error) {
	n := b.f.N()
	if order < 2 || n%order != 0 {
		const cause = "%d is not the order of a Frobenius map of GF(2^%d); use a divisor of %[2]d"
		return nil, setting.Errorf("symmetry", cause, order, n)
	}
	if b.Linear != 0 {
		return nil, errLinearWithSymmetry
	}

	o := &orbits{base: b, order: order, frobenius: frobenius(n, order)}
	if x, image, found := o.frobenius.Breach(b.f); found {
		const cause = "%s does not keep the base, which is 1 at input %d and 0 at its image %d; %s"
		return nil, setting.Errorf("symmetry", cause, o.mapWords(), x, image, adviceOnOrder(b.f))
	}
	if x, image, found := o.frobenius.Breach(b.free); found {
		const cause = "%s takes the free input %d to %d, which is not free; free whole orbits, or drop symmetry"
		return nil, setting.Errorf("free", cause, o.mapWords(), x, image)
	}

	for orbit := range o.frobenius.OrbitsIn(b.free) {
		ofSize := &o.inputs[b.f.At(orbit[0])][len(orbit)]
		*ofSize = append(*ofSize, orbit...)
	}
	return o, nil
}

var errLinearWithSymmetry = setting.Errorf("linear",
	"with a symmetry the linear function is added last, and the search chooses it; leave out linear, or drop symmetry")

func (o *orbits) mapWords() string {
	return fmt.Sprintf("the map x ↦ x^%d of GF(2^%d)", 1<<(o.f.N()/o.order), o.f.N())
}

// adviceOnOrder names the symmetries that a function has.
func adviceOnOrder(f *boolfn.Func) string {
	var orders []string
	for order := 2; order <= f.N(); order++ {
		if f.N()%order != 0 {
			continue
		}
		if frobenius(f.N(), order).Keeps(f) {
			orders = append(orders, fmt.Sprint(order))
		}
	}

	if orders == nil {
		return "no Frobenius map of that field does, so drop symmetry"
	}
	return "use " + strings.Join(orders, " or ")
}

// A share says how many orbits of each size are changed on one side of the base.
type share [frame.MaxN + 1]int

// share makes up a number of inputs from the orbits on which the base has a given value. Of the ways
// to do that, it takes the one with the most full orbits, then with the most of the next size, and so on.
func (o *orbits) share(value, inputs int) (flips share, ok bool) {
	// upTo[size] counts the inputs in the orbits of at most that size.
	var upTo [frame.MaxN + 1]int
	for size := 1; size <= o.order; size++ {
		upTo[size] = upTo[size-1] + len(o.inputs[value][size])
	}

	type task struct{ size, left int }
	tried := map[task]bool{}

	var fill func(size, left int) bool
	fill = func(size, left int) bool {
		if size == 0 || tried[task{size: size, left: left}] {
			return left == 0
		}
		tried[task{size: size, left: left}] = true

		most := min(left, len(o.inputs[value][size])) / size
		for count := most; count >= 0 && left-count*size <= upTo[size-1]; count-- {
			if fill(size-1, left-count*size) {
				flips[size] = count
				return true
			}
		}
		return false
	}
	ok = inputs >= 0 && fill(o.order, inputs)
	return flips, ok
}

// shares returns those of the inputs that are set and of those that are cleared.
func (o *orbits) shares(t, set int) (sides [2]share, ok bool) {
	for value, inputs := range []int{set, t - set} {
		sides[value], ok = o.share(value, inputs)
		if !ok {
			return sides, false
		}
	}
	return sides, true
}

// checkT returns an error unless t changes can leave a function that a linear one balances.
func (o *orbits) checkT(t int) error {
	if free := o.zeros + o.ones; t < 1 || t > free {
		return setting.CheckRange("t", t, 1, free)
	}
	if (t+o.deficit)%2 != 0 {
		const cause = "%d changes leave the base, whose weight is %d, with an odd weight, " +
			"which no linear function balances; use %d"
		return setting.Errorf("t", cause, t, o.f.Weight(), t+1)
	}
	return nil
}

// frame returns the frame whose members set a given number of inputs, and clear the rest of t.
// It has a group for each size of orbit, the largest first: those where the base is 0,
// and then those where it is 1. A group without a change is left out.
func (o *orbits) frame(t, set int) (*frame.Frame, error) {
	if err := o.checkT(t); err != nil {
		return nil, err
	}
	if err := setting.CheckRange("set", set, 0, t); err != nil {
		return nil, err
	}
	sides, ok := o.shares(t, set)
	if !ok {
		const cause = "no whole orbits set %d inputs and clear %d; where the base is 0 it has %s, and where it is 1, %s"
		return nil, setting.Errorf("set", cause, set, t-set, o.stockWords(0), o.stockWords(1))
	}

	layout := &frame.Layout{Base: o.f}
	f := &frame.Frame{
		Layout:   func() *frame.Layout { return layout },
		Symmetry: o.frobenius,
		Last:     balanceLast,
		Base:     &o.Base,
	}
	for value, side := range sides {
		for size, flips := range slices.Backward(side[:]) {
			if flips == 0 {
				continue
			}
			inputs := o.inputs[value][size]
			f.Groups = append(f.Groups, frame.Group{Size: len(inputs) / size, Flips: flips, Orbit: size})
			layout.Inputs = append(layout.Inputs, inputs)
		}
	}
	return f, nil
}

// stockWords counts the free orbits on one side of the base.
func (o *orbits) stockWords(value int) string {
	var counts []string
	for size, inputs := range slices.Backward(o.inputs[value][:]) {
		if len(inputs) > 0 {
			counts = append(counts, fmt.Sprintf("%d of size %d", len(inputs)/size, size))
		}
	}

	if counts == nil {
		return "none"
	}
	return strings.Join(counts, " and ")
}
