// Package cpu decides once which vector instructions the kernels use.
package cpu

import (
	"fmt"
	"os"
	"runtime"
	"slices"

	"golang.org/x/sys/cpu"
)

// Variable is the environment variable that caps the level.
const Variable = "POLARSEARCH_CPU"

// A Level is a set of instructions. Every level computes the same results.
type Level int

// The levels. They belong to different processors, so their numbers are no order: compare them only for equality.
const (
	Go Level = iota
	AVX2
	AVX512
	NEON
)

// names holds the name of each level, as Variable gives it.
var names = []string{"go", "avx2", "avx512", "neon"}

// widths holds the bits in a register of each level.
var widths = []int{Go: 64, AVX2: 256, AVX512: 512, NEON: 128}

func (l Level) String() string { return names[l] }

// Active is the level in use. Only tests change it, through Each.
var Active, errVariable = choose(os.Getenv(Variable), supported())

// GFNI reports whether the bit-matrix instructions may be used.
func GFNI() bool { return Active == AVX512 && cpu.X86.HasAVX512GFNI }

// Check reports a value of Variable that names no level.
func Check() error { return errVariable }

// supported returns the levels that the processor has, from the narrowest to the widest.
func supported() []Level {
	x := &cpu.X86
	hasAVX2 := runtime.GOARCH == "amd64" && x.HasAVX2 && x.HasBMI2 && x.HasPOPCNT
	hasAVX512 := x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL
	switch {
	case runtime.GOARCH == "arm64":
		// Go's own runtime uses NEON without asking, so no processor that runs this lacks it.
		return []Level{Go, NEON}
	case hasAVX2 && hasAVX512:
		return []Level{Go, AVX2, AVX512}
	case hasAVX2:
		return []Level{Go, AVX2}
	default:
		return []Level{Go}
	}
}

// choose returns the widest of the levels that is no wider than the one named. So one setting
// serves a cluster of mixed processors. The level is valid even with an error.
func choose(limit string, levels []Level) (Level, error) {
	widest := levels[len(levels)-1]
	if limit == "" {
		return widest, nil
	}
	named := slices.Index(names, limit)
	if named < 0 {
		const advice = "use go, avx2 or avx512 (neon on arm64), or leave it unset"
		return widest, fmt.Errorf("%s is %q; %s", Variable, limit, advice)
	}

	chosen := Go
	for _, level := range levels {
		if widths[level] <= widths[named] {
			chosen = level
		}
	}
	return chosen, nil
}

// Each calls fn with Active set to each level that the processor has, in turn.
// Nothing else may be computing meanwhile.
func Each(fn func(Level)) {
	before := Active
	defer func() { Active = before }()

	for _, level := range supported() {
		Active = level
		fn(level)
	}
}
