package protocol_test

import (
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

func Example() {
	frames := family.NewList([]family.Spec{{Family: family.Polar, M: 2, Generator: 1}})
	for _, points := range []*protocol.Points{{Bitset: []byte{0b10101}}, {Indices: []int32{4, 1, 4}}} {
		candidate, _, err := (&protocol.Candidate{Groups: []*protocol.Points{points}}).Decode(frames)
		fmt.Println(candidate.Points, err)
	}
	// Output:
	// [[0 2 4]] <nil>
	// [[1 4 4]] point 4 of group 0 is repeated
}

func ExampleDescription_Resolve() {
	d := &protocol.Description{Params: []*protocol.Param{
		{Name: "heat", DefaultValue: protocol.NewValue(0.5), Least: protocol.NewValue(0.0)},
	}}
	for _, given := range []map[string]any{nil, {"heat": 2}, {"heat": -1}, {"heat": "hot"}, {"haet": 1}} {
		values, err := d.Resolve(given)
		fmt.Println(values["heat"].Any(), err)
	}
	// Output:
	// 0.5 <nil>
	// 2 <nil>
	// <nil> params.heat: -1 is not allowed; use a number from 0
	// <nil> params.heat: "hot" is not allowed; use a number from 0
	// <nil> params: unknown parameter "haet"; did you mean "heat"? The valid ones are heat
}
