package paper

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
)

// A printedColumn is a column of the paper's table, from m = 2.
type printedColumn []int

func (c printedColumn) at(m int) int { return c[m-2] }

var (
	printedConstruction2  = printedColumn{4, 22, 108, 474, 1976, 8026, 32498, 130484, 523122}
	printedCarletFeng     = printedColumn{4, 24, 112, 478, 1970, 8036, 32530, 130442, 523154}
	printedTangCarletTang = printedColumn{4, 22, 108, 476, 1982, 8028, 32508, 130504, 523144}
	printedBentBound      = printedColumn{6, 28, 120, 496, 2016, 8128, 32540, 130812, 523776}
)

// lowerBound is the paper's bound on the nonlinearity of Construction 2: 2^(n−1), less
// the bound on the sums of K − 1, less q/2.
func lowerBound(m int) float64 {
	return math.Exp2(float64(2*m-1)) - sumBound(m, m) - math.Exp2(float64(m-1))
}

// bentBound is the nonlinearity of a bent function, which no function passes.
func bentBound(m int) (int, error) { return 1<<(2*m-1) - 1<<(m-1), nil }

// distanceToAffine is the definition of nonlinearity, with no use of the Walsh spectrum.
func distanceToAffine(f *boolfn.Func) int {
	inputs := 1 << f.N()
	least := inputs
	for a := range inputs {
		// Adding a·x changes the coefficient of each variable in a.
		anf := f.ANF()
		for i := range f.N() {
			if a>>i&1 == 1 {
				anf.Flip(1 << i)
			}
		}
		distance := anf.ANF().Weight()
		distanceToComplement := inputs - distance
		least = min(least, distance, distanceToComplement)
	}
	return least
}

// nonlinearity reviews the formula, the bound and the table.
func (r *Review) nonlinearity() {
	r.claim(statement{
		name:    "First formula for nonlinearity",
		paper:   "it is 2^(n−1) − max|W|",
		note:    "max|W| needs the factor ½, as it has later in the paper",
		maxM:    maxAffineM,
		failsAt: between(2, maxAffineM),
		holds: satisfies(construction2, func(_ int, f *boolfn.Func) (bool, error) {
			peak, _ := f.Walsh().Peak()
			return distanceToAffine(f) == 1<<(f.N()-1)-peak, nil
		}),
	})
	r.claim(statement{
		name:  "Bound on nonlinearity",
		paper: "that of Construction 2 is above 2^(n−1) − (m·ln 2/π + 0.92)q − 1",
		maxM:  family.MaxM,
		holds: satisfies(construction2, func(m int, f *boolfn.Func) (bool, error) {
			return float64(f.Nonlinearity()) > lowerBound(m), nil
		}),
	})
	r.nonlinearityTable()
}

// nonlinearityTable recomputes the paper's table, and adds other functions to compare with.
func (r *Review) nonlinearityTable() {
	t := r.newTable("Nonlinearity", maxTableM)

	series(r, t, "Construction 1", nonlinearityOf(construction1))
	r.compare(t, comparison{
		name:      "Construction 2",
		computed:  nonlinearityOf(construction2),
		printed:   printedConstruction2,
		differsAt: []int{4, 5, 6, 8, 9, 10},
		// Past m = 8 there are too many primitive elements to try.
		note: r.primitiveNote(printedConstruction2, []int{4, 5, 6, 8}, construction2WithPrimitive),
	})
	series(r, t, "The remark's variant", nonlinearityOf(variant))
	formula(r, t, "The bound for Construction 2", func(m int) int { return int(math.Floor(lowerBound(m))) })
	series(r, t, "Ceiling for any Λ' and β", func(m int) (int, error) { return ceiling(r.ctx, m) })

	r.compare(t, comparison{
		name:      "Carlet-Feng",
		computed:  nonlinearityOf(carletFeng),
		printed:   printedCarletFeng,
		differsAt: []int{5},
		note:      r.primitiveNote(printedCarletFeng, []int{5}, construct.CarletFeng),
	})
	series(r, t, "… with its best primitive element", func(m int) (int, error) { return bestCarletFeng(r.ctx, m) })

	r.compare(t, comparison{
		name:      "Tang-Carlet-Tang",
		computed:  nonlinearityOf(construct.TangCarletTang),
		printed:   printedTangCarletTang,
		differsAt: []int{4},
		note:      "the value depends on the balanced function that is put on x = 0",
	})
	series(r, t, "Tu-Deng", nonlinearityOf(construct.TuDeng))

	r.compare(t, comparison{
		name:      "Bent bound",
		computed:  bentBound,
		printed:   printedBentBound,
		differsAt: []int{8, 9},
		note:      "these are misprints of 2^(n−1) − 2^(m−1)",
	})
}

// A comparison is a column of the paper's table, with the way to compute it.
type comparison struct {
	name     string
	computed func(m int) (int, error)
	printed  printedColumn

	// differsAt lists the m at which the two are known to differ, and note says why.
	differsAt []int
	note      string
}

// compare adds the computed and the printed values to the table, and the claim that they are equal.
func (r *Review) compare(t *Table, c comparison) {
	computed := series(r, t, c.name, c.computed)
	formula(r, t, "… as printed", c.printed.at)

	r.claim(statement{
		name:    "Table: " + c.name,
		paper:   `the row "as printed" in the table of nonlinearity`,
		note:    c.note,
		maxM:    maxTableM,
		failsAt: c.differsAt,
		holds:   func(m int) (bool, error) { return computed[m] == c.printed.at(m), nil },
	})
}

// A primitiveConstruction builds its function from the primitive element α^d.
type primitiveConstruction func(m, d int) (*boolfn.Func, error)

// primitiveNote says, at each of the given m, which primitive element gives the printed value.
func (r *Review) primitiveNote(printed printedColumn, at []int, build primitiveConstruction) string {
	var sources []string
	r.each(r.upTo(maxTableM), func(m int) error {
		if !slices.Contains(at, m) {
			return nil
		}
		source, err := findPrimitive(m, printed.at(m), build)
		if err != nil {
			return err
		}
		sources = append(sources, fmt.Sprintf("%s at n = %d", source, 2*m))
		return nil
	})

	note := "the value depends on the primitive element. "
	if sources != nil {
		note += "The printed one comes from " + strings.Join(sources, ", ")
	}
	return note
}

// findPrimitive names the first primitive element that gives the nonlinearity, or returns "none".
func findPrimitive(m, nonlinearity int, build primitiveConstruction) (string, error) {
	order := 1<<(2*m) - 1

	// The exponents d and 2d give the same value. So it is enough to try the least
	// of each cycle of doublings, which is odd and below half of the order.
	for d := 1; d < order/2; d += 2 {
		gcd := new(big.Int).GCD(nil, nil, big.NewInt(int64(d)), big.NewInt(int64(order)))
		if primitive := gcd.Int64() == 1; !primitive {
			continue
		}
		f, err := build(m, d)
		if err != nil {
			return "", err
		}
		if f.Nonlinearity() == nonlinearity {
			return fmt.Sprintf("α^%d", d), nil
		}
	}
	return "none", nil
}
