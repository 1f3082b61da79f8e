package forms

import (
	"bytes"
	"strings"
	"testing"
)

// fuzzKinds is fuzz, from the seeds of the given kinds and of all refusals.
func fuzzKinds(f *testing.F, kinds []kind, options ...Options) {
	for i, k := range kinds {
		f.Add([]byte(k.text), uint8(i))
	}
	for i, refusal := range refusals {
		// The long ones are just past a limit on work, so a text near them takes the fuzzer seconds.
		if len(refusal.text) < 1000 {
			f.Add([]byte(refusal.text), uint8(i))
		}
	}
	fuzz(f, options...)
}

func FuzzTable(f *testing.F) {
	fuzzKinds(f, tableKinds, Options{}, Options{N: 3}, Options{Form: Signs}, Options{Form: ANFCoefficients},
		Options{Form: Support, N: 5}, Options{Form: Decimal, N: 4}, Options{Form: BitsLast}, Options{Form: PLA})
}

func FuzzExpression(f *testing.F) {
	fuzzKinds(f, expressionKinds, Options{Form: ANF, N: 8}, Options{N: 5, FromOne: true}, Options{Form: ANF},
		Options{Compact: true})
}

func FuzzField(f *testing.F) {
	fuzzKinds(f, fieldKinds, Options{Form: Trace, N: 6}, Options{Form: Univariate, N: 4}, Options{Modulus: "0x1f"},
		Options{Form: Exponents, N: 4}, Options{N: 1}, Options{Fields: [2]int{3, 3}}, Options{Fields: [2]int{2, 4}})
}

func FuzzSBox(f *testing.F) {
	for i, k := range sboxKinds {
		f.Add([]byte(k.text), uint8(i))
	}
	options := []Options{{}, {N: 3}, {Form: Hex}, {Form: ANFCoefficients}, {Form: ANF}}
	f.Fuzz(func(t *testing.T, data []byte, pick uint8) {
		box, err := ReadSBox(bytes.NewReader(data), options[int(pick)%len(options)])
		if err != nil {
			return
		}
		want := listOf(lookup(t, box))
		again, err := ReadSBox(strings.NewReader(want), Options{N: box.N()})
		onlyBits := strings.Trim(want, "[01, ]") == ""
		if !onlyBits && (err != nil || listOf(lookup(t, again)) != want) {
			t.Errorf("%.100s does not read back: %v", want, err)
		}
	})
}

func FuzzLine(f *testing.F) {
	for i, pasted := range pastings {
		f.Add([]byte(pasted), uint8(i))
	}
	f.Fuzz(func(t *testing.T, line []byte, pick uint8) {
		o := lineOptions[int(pick)%len(lineOptions)]
		agreesWithRead(t, line, o)
		reading, err := ReadLine(line, 1, o)
		if err == nil && reading.Func.N() <= 10 {
			readsBack(t, reading.Func)
		}
	})
}
