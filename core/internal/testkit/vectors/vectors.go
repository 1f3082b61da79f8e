// Package vectors gives tests reference values that were computed outside this program.
//
//   - sage.json has functions with their criteria as SageMath 9.5 computes them.
//     Under "omitted" are the values where Sage departs from the definition.
//   - faa.json has functions with d(1), d(2), …, on which two separate eliminations agree.
//   - conway.json has the Conway polynomials over GF(2) by degree; bit i is the coefficient of x^i.
package vectors

import (
	_ "embed"
	"encoding/json"
	"fmt"
)

var (
	//go:embed sage.json
	sage []byte
	//go:embed faa.json
	faa []byte
	//go:embed conway.json
	conway []byte
)

// A Function is one entry of sage.json or faa.json. Fields that its file lacks are zero.
type Function struct {
	Name string
	N    int

	// An entry gives its function in one or more of these forms.
	Hex, Bits, ANF string

	Weight              int
	Nonlinearity        int
	Degree              int
	Resiliency          int
	AlgebraicImmunity   int   `json:"algebraic_immunity"`
	CorrelationImmunity int   `json:"correlation_immunity"`
	AbsoluteIndicator   int64 `json:"absolute_indicator"`
	SumOfSquares        int64 `json:"sum_of_square_indicator"`
	LeastD              []int `json:"least_d"`
	FAAGood             bool  `json:"faa_good"`

	// Omitted holds, by JSON key, the criteria on which Sage departs from the definition.
	Omitted map[string]struct{ Definition json.RawMessage }
}

// decode panics on an error, because the files are part of the program.
func decode(data []byte, value any) {
	if err := json.Unmarshal(data, value); err != nil {
		panic(err)
	}
}

// Sage returns sage.json, with the definition's value wherever Sage departs from it.
func Sage() (functions []Function) {
	decode(sage, &functions)
	for i := range functions {
		for key, value := range functions[i].Omitted {
			// Decoding an object with one key sets that field, and leaves the others.
			correction := fmt.Appendf(nil, "{%q: %s}", key, value.Definition)
			decode(correction, &functions[i])
		}
	}
	return functions
}

// FAA returns faa.json.
func FAA() (functions []Function) {
	decode(faa, &functions)
	return functions
}

// Conway returns conway.json.
func Conway() (polynomials map[int]uint64) {
	decode(conway, &polynomials)
	return polynomials
}
