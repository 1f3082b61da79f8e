// Package construct builds the known constructions that a search is measured against.
//
// One that takes m is a function of n = 2m variables, for m from 2 to 12, and q is 2^m. The inputs of the paper's
// constructions and of Carlet and Feng's are the elements of GF(2^n), with the primitive element α.
// There β = α^(q+1) generates GF(q)*, and ξ = α^(q−1) generates U.
//
// The error for a bad argument begins with the argument's name, and says what is allowed.
package construct

import (
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/cyclic"
	"polarsearch/core/internal/families/polar"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

func polarFrame(m, generator, shift int) (*frame.Frame, error) {
	if err := frame.CheckM(m); err != nil {
		return nil, err
	}
	return polar.NewFrame(m, generator, shift)
}

// PolarUnbalanced returns the paper's Construction 1, with support γ^shift·Δ × U, where
// γ = β^generator and Δ = {1, γ, …, γ^(q/2−1)}. The paper has generator 1 and shift 0.
func PolarUnbalanced(m, generator, shift int) (*boolfn.Func, error) {
	f, err := polarFrame(m, generator, shift)
	if err != nil {
		return nil, err
	}

	// It is Construction 2 with all of U in the place of Λ'.
	all := make([]int, f.Groups[0].Size)
	for z := range all {
		all[z] = z
	}
	return f.Func([][]int{all}), nil
}

// Polar returns the paper's Construction 2, which is balanced. Of the first coset of PolarUnbalanced it
// keeps only Λ' = {ξ^z : z in lambda}. A nil lambda stands for the paper's 0, 1, …, q/2.
func Polar(m, generator, shift int, lambda []int) (*boolfn.Func, error) {
	f, err := polarFrame(m, generator, shift)
	if err != nil {
		return nil, err
	}
	if lambda == nil {
		return f.Func(f.First()), nil
	}

	points := [][]int{lambda}
	if err := f.Check(points); err != nil {
		// The caller gave one list, and knows nothing of groups.
		withoutGroups := strings.NewReplacer(" of group 0", "", "group 0", "it")
		return nil, setting.Errorf("lambda", "%s", withoutGroups.Replace(err.Error()))
	}
	return f.Func(points), nil
}

// PolarVariant returns the variant of Construction 2 in the paper's remark, in which the coset
// with Λ' follows the whole ones and does not precede them.
func PolarVariant(m, generator, shift int, lambda []int) (*boolfn.Func, error) {
	// An error must speak of the caller's arguments, and not of those below.
	if _, err := polarFrame(m, generator, shift); err != nil {
		return nil, err
	}

	// It is Construction 2 read backwards, from the last coset of Δ.
	q := 1 << m
	last := shift + q/2 - 1
	return Polar(m, -generator, cyclic.Mod(-last, q-1), lambda)
}
