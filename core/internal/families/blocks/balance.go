package blocks

import (
	"fmt"
	"slices"

	"polarsearch/core/internal/search/frame"
)

// point returns the inputs of a point of a group that lists them.
func (g *group) point(p int) []uint32 { return g.inputs[g.starts[p]:g.starts[p+1]] }

// largest returns the size of the group's largest point.
func (g *group) largest() int {
	size := 1
	for p := range len(g.starts) - 1 {
		size = max(size, len(g.point(p)))
	}
	return size
}

// stocks sorts the points of a group by what their flips add to the weight, the least first.
func (l *line) stocks(g *group) []frame.Stock {
	if g.side != listed {
		return []frame.Stock{{Count: g.size, Gain: 1 - 2*g.side}}
	}

	gains := make([]int, g.size)
	for p := range gains {
		for _, x := range g.point(p) {
			gains[p] += 1 - 2*l.at(x)
		}
	}
	slices.Sort(gains)

	var stocks []frame.Stock
	for i, gain := range gains {
		if i == 0 || gain != gains[i-1] {
			stocks = append(stocks, frame.Stock{Gain: gain})
		}
		stocks[len(stocks)-1].Count++
	}
	return stocks
}

// shape returns the frame's groups, each with the flips of a fresh member. It returns nil if no member flips a point.
// It is an error if it can show that no member ends balanced.
func (l *line) shape(exact bool) ([]frame.Group, error) {
	var groups []frame.Group
	var stocks [][]frame.Stock
	for i := range l.groups {
		g := &l.groups[i]
		fresh := frame.Group{Size: g.size, Flips: g.flips, Orbit: g.largest()}
		if g.flips == anyFlips {
			fresh.Flips = (g.size + 1) / 2
		}
		groups = append(groups, fresh)
		stocks = append(stocks, l.stocks(g))
	}

	if err := l.checkBalance(stocks, exact); err != nil {
		return nil, err
	}
	if err := l.balanceFresh(groups, stocks, exact); err != nil {
		return nil, err
	}

	if !slices.ContainsFunc(groups, func(g frame.Group) bool { return g.Flips > 0 }) {
		return nil, nil
	}
	return groups, nil
}

// checkBalance bounds the weights of the members, and finds the step in which they go.
func (l *line) checkBalance(stocks [][]frame.Stock, exact bool) error {
	least := l.weight()
	most := least
	step := 0
	for i, g := range l.groups {
		least += leastGain(stocks[i], g.flips)
		most -= leastGain(negated(stocks[i]), g.flips)

		for _, s := range stocks[i] {
			switch {
			case g.flips == anyFlips:
				step = gcd(step, s.Gain)
			case 0 < g.flips && g.flips < g.size:
				step = gcd(step, s.Gain-stocks[i][0].Gain)
			}
		}
	}

	weights := fmt.Sprintf("the weights from %d to %d, in steps of %d", least, most, step)
	if step == 0 {
		weights = fmt.Sprint("the weight ", least)
	}
	half := 1 << (l.n - 1)
	isReached := least <= half && half <= most && (step == 0 || (half-least)%step == 0)
	isAlwaysOdd := least%2 == 1 && step%2 == 0

	switch {
	case exact && !isReached:
		const cause = "its flips can never balance it: the base has weight %d, the members have %s, and balance is %d"
		return fmt.Errorf(cause, l.weight(), weights, half)
	case isAlwaysOdd:
		const cause = "its flips can never balance it: the members have %s, and no linear function balances an odd weight"
		return fmt.Errorf(cause, weights)
	}
	return nil
}

// leastGain returns the least that a number of flips add to the weight. The stocks must rise.
func leastGain(stocks []frame.Stock, flips int) int {
	gain := 0
	for _, s := range stocks {
		if flips == anyFlips {
			gain += s.Count * min(s.Gain, 0)
			continue
		}
		taken := min(s.Count, flips)
		gain += taken * s.Gain
		flips -= taken
	}
	return gain
}

// negated returns stocks with the opposite gains, which rise if the given ones do.
func negated(stocks []frame.Stock) []frame.Stock {
	var opposite []frame.Stock
	for _, s := range slices.Backward(stocks) {
		opposite = append(opposite, frame.Stock{Count: s.Count, Gain: -s.Gain})
	}
	return opposite
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// balanceFresh sets the flips of the groups that take any number, so that a strategy that only swaps has
// members that can end balanced. Where a swap can change the weight, it leaves that to the search.
func (l *line) balanceFresh(groups []frame.Group, stocks [][]frame.Stock, exact bool) error {
	if slices.ContainsFunc(stocks, func(s []frame.Stock) bool { return len(s) > 1 }) {
		return nil
	}

	// weight is that of a member without the groups that are open to choice.
	weight := l.weight()
	var open []*frame.Group
	var openStocks []frame.Stock
	for i, g := range l.groups {
		if s := stocks[i][0]; g.flips == anyFlips && s.Gain != 0 {
			open = append(open, &groups[i])
			openStocks = append(openStocks, s)
		} else {
			weight += groups[i].Flips * s.Gain
		}
	}
	if !exact {
		makeEven(weight, open, openStocks)
		return nil
	}

	flips, ok := frame.ShareOut(openStocks, 1<<(l.n-1)-weight)
	if !ok {
		return fmt.Errorf("its flips can never balance it: no numbers of its points give the weight %d", 1<<(l.n-1))
	}
	for i, count := range flips {
		open[i].Flips = count
	}
	return nil
}

// makeEven changes one group's flips by one, if that is needed for a fresh member to have an even weight.
func makeEven(weight int, open []*frame.Group, stocks []frame.Stock) {
	for i, g := range open {
		weight += g.Flips * stocks[i].Gain
	}
	odd := slices.IndexFunc(stocks, func(s frame.Stock) bool { return s.Gain%2 != 0 })
	switch {
	case weight%2 == 0 || odd < 0:
	case open[odd].Flips < open[odd].Size:
		open[odd].Flips++
	default:
		open[odd].Flips--
	}
}
