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
	Name, Hex, Bits, ANF string
	N, Weight            int
	Nonlinearity, Degree int
	Resiliency           int
	AlgebraicImmunity    int   `json:"algebraic_immunity"`
	CorrelationImmunity  int   `json:"correlation_immunity"`
	AbsoluteIndicator    int64 `json:"absolute_indicator"`
	SumOfSquares         int64 `json:"sum_of_square_indicator"`
	LeastD               []int `json:"least_d"`
	FAAGood              bool  `json:"faa_good"`
	Omitted              map[string]struct{ Definition json.RawMessage }
}

func decode[T any](data []byte) (value T) {
	if err := json.Unmarshal(data, &value); err != nil {
		panic(err)
	}
	return value
}

// Sage returns sage.json, with the definition's value wherever Sage departs from it.
func Sage() []Function {
	functions := decode[[]Function](sage)
	for i := range functions {
		for key, value := range functions[i].Omitted {
			if err := json.Unmarshal([]byte(`{"`+key+`":`+string(value.Definition)+`}`), &functions[i]); err != nil {
				panic(err)
			}
		}
	}
	return functions
}

// FAA returns faa.json.
func FAA() []Function { return decode[[]Function](faa) }

// Conway returns conway.json.
func Conway() map[int]uint64 { return decode[map[int]uint64](conway) }
