package main

import (
	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms"
)

// inputFlags adds the flags that settle what a function's file leaves open.
func inputFlags(cmd *cobra.Command, o *forms.Options) {
	choiceFlag(cmd, &o.Form, "input", forms.Inputs, "the form of the input")
	intFlag(cmd, &o.N, "n", 1, boolfn.MaxN, "the number of variables, where the input does not show it")
	cmd.Flags().BoolVar(&o.FromOne, "from-one", false, "the variables of the ANF are x1 to xn")
	cmd.Flags().BoolVar(&o.Compact, "compact", false, "the variables of the ANF are just the names that occur")

	fields := &checked[[2]int]{value: &o.Fields, parse: forms.ParseFields, kind: "A,B"}
	cmd.Flags().Var(fields, "fields", "a polynomial has x in GF(2^A), on the low bits, and y in GF(2^B)")

	modulus := &checked[string]{value: &o.Modulus, parse: parseModulus, kind: "POLYNOMIAL"}
	cmd.Flags().Var(modulus, "modulus", "the field's polynomial, such as x^4+x^3+1 (default: the Conway polynomial)")
}

func parseModulus(s string) (string, error) {
	_, err := forms.ParseModulus(s)
	return s, err
}
