package paper

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
)

// The paper's table, from m = 2.
var (
	printedConstruction2  = []int{4, 22, 108, 474, 1976, 8026, 32498, 130484, 523122}
	printedCarletFeng     = []int{4, 24, 112, 478, 1970, 8036, 32530, 130442, 523154}
	printedTangCarletTang = []int{4, 22, 108, 476, 1982, 8028, 32508, 130504, 523144}
	printedBentBound      = []int{6, 28, 120, 496, 2016, 8128, 32540, 130812, 523776}
)

func (c construction) nonlinearity(m int) (int, error) {
	f, err := c(m)
	if err != nil {
		return 0, err
	}
	return f.Nonlinearity(), nil
}

func (r *Review) nonlinearity() {
	r.claim(Claim{Name: "First formula for nonlinearity", Paper: "it is 2^(n−1) − max|W|", Note: "max|W| needs the factor ½, as it has later in the paper"},
		4, from(2), construction(construction2).has(func(m int, f *boolfn.Func) (bool, error) {
			peak, _ := f.Walsh().Peak()
			return distanceToAffine(f) == 1<<(2*m-1)-peak, nil
		}))
	bound := func(m int) float64 { return math.Exp2(float64(2*m-1)) - sumBound(m, m) - math.Exp2(float64(m-1)) }
	r.claim(Claim{Name: "Bound on nonlinearity", Paper: "that of Construction 2 is above 2^(n−1) − (m·ln 2/π + 0.92)q − 1"}, family.MaxM, nil,
		construction(construction2).has(func(m int, f *boolfn.Func) (bool, error) { return float64(f.Nonlinearity()) > bound(m), nil }))

	t := r.newTable("Nonlinearity", maxTableM)
	column := func(name string, value func(int) (int, error), printed, known []int, note string) {
		computed := series(r, t, name, value)
		series(r, t, "… as printed", func(m int) (int, error) { return printed[m-2], nil })
		r.claim(Claim{Name: "Table: " + name, Paper: "the row \"as printed\" in the table of nonlinearity", Note: note},
			maxTableM, known, func(m int) (bool, error) { return computed[m] == printed[m-2], nil })
	}
	series(r, t, "Construction 1", construction(construction1).nonlinearity)
	column("Construction 2", construction(construction2).nonlinearity, printedConstruction2, []int{4, 5, 6, 8, 9, 10},
		"the value depends on the primitive element. "+r.otherElements(printedConstruction2, []int{4, 5, 6, 8}, withPrimitive))
	series(r, t, "The remark's variant", construction(variant).nonlinearity)
	series(r, t, "The bound for Construction 2", func(m int) (int, error) { return int(math.Floor(bound(m))), nil })
	series(r, t, "Ceiling for any Λ' and β", ceiling)
	column("Carlet-Feng", construction(func(m int) (*boolfn.Func, error) { return family.CarletFeng(m, 1) }).nonlinearity, printedCarletFeng, []int{5},
		"the value depends on the primitive element. "+r.otherElements(printedCarletFeng, []int{5}, family.CarletFeng))
	series(r, t, "… with its best primitive element", func(m int) (int, error) {
		_, best, _, err := family.BestCarletFeng(r.ctx, m)
		return best, err
	})
	column("Tang-Carlet-Tang", construction(family.TangCarletTang).nonlinearity, printedTangCarletTang, []int{4},
		"the value depends on the balanced function that is put on x = 0")
	series(r, t, "Tu-Deng", construction(family.TuDeng).nonlinearity)
	column("Bent bound", func(m int) (int, error) { return 1<<(2*m-1) - 1<<(m-1), nil }, printedBentBound, []int{8, 9},
		"these are misprints of 2^(n−1) − 2^(m−1)")
}

// distanceToAffine is the definition of nonlinearity.
func distanceToAffine(f *boolfn.Func) int {
	size := uint32(1) << f.N()
	least := int(size)
	for a := range size {
		anf := f.ANF()
		for i := range f.N() {
			if a>>i&1 == 1 {
				anf.Flip(1 << i)
			}
		}
		distance := anf.ANF().Weight()
		least = min(least, distance, int(size)-distance)
	}
	return least
}

func ceiling(m int) (best int, err error) {
	for _, d := range family.PolarGenerators(m) {
		frame, err := family.NewFrame(family.Spec{Family: family.Polar, M: m, Generator: d})
		if err != nil {
			return 0, err
		}
		value, _ := frame.Ceiling()
		best = max(best, value)
	}
	return best, nil
}

// withPrimitive returns Construction 2 with α^d in the place of α.
func withPrimitive(m, d int) (*boolfn.Func, error) {
	q, lambda := 1<<m, []int{}
	for z := range q/2 + 1 {
		lambda = append(lambda, z*d%(q+1))
	}
	return family.Construction2(m, d%(q-1), 0, lambda)
}

// otherElements says, at each of the given m, which primitive element gives the printed value.
func (r *Review) otherElements(printed, at []int, build func(m, d int) (*boolfn.Func, error)) (note string) {
	r.each(maxTableM, func(m int) error {
		if !slices.Contains(at, m) {
			return nil
		}
		order := int64(1)<<(2*m) - 1
		for d := int64(1); d < order/2; d += 2 { // d and 2d give the same value
			if new(big.Int).GCD(nil, nil, big.NewInt(d), big.NewInt(order)).Int64() != 1 {
				continue
			}
			if f, err := build(m, int(d)); err != nil {
				return err
			} else if f.Nonlinearity() == printed[m-2] {
				note += fmt.Sprintf(", α^%d at n = %d", d, 2*m)
				return nil
			}
		}
		note += fmt.Sprintf(", none at n = %d", 2*m)
		return nil
	})
	if note == "" {
		return ""
	}
	return "The printed one comes from" + note[1:]
}
