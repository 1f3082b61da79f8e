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

// The levels, each of which includes the ones before it.
const (
	Go Level = iota
	AVX2
	AVX512
)

// names holds the name of each level, as Variable gives it.
var names = []string{"go", "avx2", "avx512"}

func (l Level) String() string { return names[l] }

// Active is the level in use. Only tests change it, through Each.
var Active, errVariable = choose(os.Getenv(Variable))

// GFNI reports whether the bit-matrix instructions may be used.
func GFNI() bool { return Active == AVX512 && cpu.X86.HasAVX512GFNI }

// Check reports a value of Variable that names no level.
func Check() error { return errVariable }

// supported returns the highest level that the processor has.
func supported() Level {
	x := &cpu.X86
	hasAVX2 := runtime.GOARCH == "amd64" && x.HasAVX2 && x.HasBMI2 && x.HasPOPCNT
	hasAVX512 := x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL
	switch {
	case hasAVX2 && hasAVX512:
		return AVX512
	case hasAVX2:
		return AVX2
	default:
		return Go
	}
}

// choose returns the highest supported level up to the one named. The level is valid even with an error.
func choose(limit string) (Level, error) {
	if limit == "" {
		return supported(), nil
	}
	i := slices.Index(names, limit)
	if i < 0 {
		return supported(), fmt.Errorf("%s is %q; use go, avx2 or avx512, or leave it unset", Variable, limit)
	}
	return min(Level(i), supported()), nil
}

// Each calls fn with Active set to each level that the processor has, in turn.
// Nothing else may be computing meanwhile.
func Each(fn func(Level)) {
	before := Active
	defer func() { Active = before }()

	for level := Go; level <= supported(); level++ {
		Active = level
		fn(level)
	}
}
