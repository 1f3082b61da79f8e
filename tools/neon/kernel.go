package main

import (
	"fmt"
	"log"
	"slices"
	"strings"
)

const (
	// vectorBytes is the size of a vector register.
	vectorBytes = 16
	// A load or a store takes a pair of vectors, which is 2^5 bytes.
	log2PairBytes = 5
	// vectorCount is the number of vector registers. Go lets a function overwrite them all.
	vectorCount = 32
	// registerCount keeps the kernels to R0–R15. The linker may use R16 and R17, macOS and Windows
	// reserve R18, and Go reserves R27, R28 and the frame pointer R29.
	registerCount = 16
)

// A register is a general register, by its number.
type register int

func (r register) String() string { return fmt.Sprintf("R%d", int(r)) }

// A vector is a vector register, by its number.
type vector int

// A kernel is a function that is being written. It has no frame, and calls nothing.
type kernel struct {
	*file
	name string
	// parameters holds the names of the arguments, each of which takes eight bytes.
	parameters []string

	// These tell which registers have been handed out.
	registers int
	taken     [vectorCount]bool
}

// function begins a kernel. Its parameters are pointers and ints, each written with its own
// type. Its result, if it has one, is an int.
func (f *file) function(name, signature string) *kernel {
	k := &kernel{file: f, name: name + "NEON"}
	list, result, _ := strings.Cut(strings.TrimPrefix(signature, "("), ")")
	for parameter := range strings.SplitSeq(list, ",") {
		k.parameters = append(k.parameters, strings.Fields(parameter)[0])
	}

	size := 8 * len(k.parameters)
	if result != "" {
		size += 8
	}
	f.declarations = fmt.Appendf(f.declarations, "\n//go:noescape\nfunc %s%s\n", k.name, signature)
	f.assembly = fmt.Appendf(f.assembly, "\n// func %s%s\n", k.name, signature)
	f.assembly = fmt.Appendf(f.assembly, "TEXT ·%s(SB), NOSPLIT, $0-%d\n", k.name, size)
	return k
}

// emit writes one instruction in Go's syntax, which puts the destination last.
func (k *kernel) emit(format string, operands ...any) {
	k.assembly = fmt.Appendf(k.assembly, "\t%s\n", fmt.Sprintf(format, operands...))
}

func (k *kernel) label(name string) {
	k.assembly = fmt.Appendf(k.assembly, "\n%s:\n", name)
}

// repeat emits body in a loop that runs count times. count must be positive, and ends at zero.
func (k *kernel) repeat(label string, count register, body func()) {
	k.label(label)
	body()
	k.emit("SUBS $1, %v", count)
	k.emit("BNE %s", label)
}

// finish ends a kernel that has no result.
func (k *kernel) finish() { k.emit("RET") }

// finishWith ends a kernel whose result is the first lane of v, without a sign.
func (k *kernel) finishWith(s shape, v vector) {
	result := k.register()
	k.emit("VMOV V%d.%s[0], %v", v, s.letter(), result)
	k.emit("MOVD %v, ret+%d(FP)", result, 8*len(k.parameters))
	k.finish()
}

// register returns a general register that is not yet in use.
func (k *kernel) register() register {
	if k.registers == registerCount {
		log.Fatalf("%s needs more than %d general registers", k.name, registerCount)
	}
	k.registers++
	return register(k.registers - 1)
}

// arg loads one of the kernel's arguments into a new register.
func (k *kernel) arg(name string) register {
	i := slices.Index(k.parameters, name)
	if i < 0 {
		log.Fatalf("%s has no parameter %s", k.name, name)
	}
	r := k.register()
	k.emit("MOVD %s+%d(FP), %v", name, 8*i, r)
	return r
}

// vector returns a vector register that is not in use.
func (k *kernel) vector() vector {
	i := slices.Index(k.taken[:], false)
	if i < 0 {
		log.Fatalf("%s needs more than %d vector registers", k.name, vectorCount)
	}
	k.taken[i] = true
	return vector(i)
}

func (k *kernel) vectors(count int) []vector {
	list := make([]vector, count)
	for i := range list {
		list[i] = k.vector()
	}
	return list
}

// free gives back vector registers whose values are no longer needed.
func (k *kernel) free(list ...vector) {
	for _, v := range list {
		k.taken[v] = false
	}
}

// zeros returns new vectors that are zero.
func (k *kernel) zeros(count int) []vector {
	list := k.vectors(count)
	for _, v := range list {
		k.emit("VMOVI $0, V%d.B16", v)
	}
	return list
}

// broadcast returns a new vector with the low bits of r in each lane.
func (k *kernel) broadcast(s shape, r register) vector {
	v := k.vector()
	k.emit("VDUP %v, %s", r, s.inGo(v))
	return v
}

// constant returns a new vector with a word in both halves.
func (k *kernel) constant(word uint64) vector {
	r := k.register()
	k.emit("MOVD $%#x, %v", word, r)
	return k.broadcast(bits64, r)
}

// ownBits returns a new vector whose byte i has bit i%8.
func (k *kernel) ownBits() vector { return k.constant(0x8040201008040201) }

// load returns an even number of new vectors, from an offset in bytes after base.
func (k *kernel) load(base register, offset, count int) []vector {
	list := k.vectors(count)
	for i := 0; i < count; i += 2 {
		k.emit("FLDPQ %d(%v), (F%d, F%d)", offset+i*vectorBytes, base, list[i], list[i+1])
	}
	return list
}

// take is load from base itself, which it moves past the vectors.
func (k *kernel) take(base register, count int) []vector {
	list := k.load(base, 0, count)
	k.emit("ADD $%d, %v", count*vectorBytes, base)
	return list
}

// store writes an even number of vectors one after another, at an offset in bytes after base.
func (k *kernel) store(base register, offset int, list []vector) {
	for i := 0; i < len(list); i += 2 {
		k.emit("FSTPQ (F%d, F%d), %d(%v)", list[i], list[i+1], offset+i*vectorBytes, base)
	}
}

// put stores the vectors at base, moves it past them, and frees them.
func (k *kernel) put(base register, list []vector) {
	if len(list) == 2 {
		k.emit("FSTPQ.P (F%d, F%d), %d(%v)", list[0], list[1], 2*vectorBytes, base)
	} else {
		k.store(base, 0, list)
		k.emit("ADD $%d, %v", len(list)*vectorBytes, base)
	}
	k.free(list...)
}
