// Command asm writes the amd64 kernels of one package under core/internal.
// Run it through `make generate`. Each package's kernels are in the file of its name, and package wht explains
// the words stage, pass, leaf and lane. A Go loop here is unrolled in the assembly, and repeat emits a real one.
//
// avo numbers registers in the order in which they are asked for. So to reorder
// the calls of arg, GP64 or reg can change the generated assembly.
package main

import (
	"flag"
	"log"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// width is an instruction level, as far as the generators care.
type width struct {
	name string
	// bytes is the size of a vector, and reg returns a new register for one.
	bytes int
	reg   func() VecVirtual
}

var (
	avx2   = width{name: "AVX2", bytes: 32, reg: YMM}
	avx512 = width{name: "AVX512", bytes: 64, reg: ZMM}
)

// binary is an instruction in Go's operand order: two sources, then the destination.
type binary func(...Op)

func main() {
	set := flag.String("set", "", "the kernels to write: wht, lanes, fold, guard, gf2 or sliced")
	flag.Parse()
	ConstraintExpr("amd64")
	switch *set {
	case "wht":
		transformKernels(avx2)
		transformKernels(avx512)
	case "lanes":
		laneKernels(avx2)
		laneKernels(avx512)
	case "fold":
		foldKernels(avx2)
		foldKernels(avx512)
	case "guard":
		clearAt(avx2)
		clearAt(avx512)
	case "gf2":
		mulAddTables("mulAdd4AVX2", 4)
		mulAddTables("mulAdd5AVX2", 5)
		packGFNI()
		mulAddGFNI()
	case "sliced":
		slicedKernels()
	default:
		log.Fatalf("unknown set %q", *set)
	}
	Generate()
}

// function begins a kernel.
func function(name, signature string) {
	TEXT(name, 0, signature)
	Pragma("noescape")
}

// arg loads one of the kernel's arguments into a new register.
func arg(name string) Register { return Load(Param(name), GP64()) }

// at is the memory at an offset in bytes from a register.
func at(base Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

// repeat emits body in a loop that runs count times. count must be positive, and ends at zero.
func repeat(label string, count Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

// finish ends a kernel. It clears the upper halves of the vectors, which would slow down later SSE code.
func finish() {
	VZEROUPPER()
	RET()
}

// wide reports whether the level is AVX-512, which has other names for some instructions.
func (w width) wide() bool { return w.bytes == 64 }

func (w width) move(src, dst Op) {
	if w.wide() {
		VMOVDQU64(src, dst)
	} else {
		VMOVDQU(src, dst)
	}
}

func (w width) load(m Mem) VecVirtual {
	v := w.reg()
	w.move(m, v)
	return v
}

func (w width) zero() VecVirtual {
	v := w.reg()
	if w.wide() {
		VPXORQ(v, v, v)
	} else {
		VPXOR(v, v, v)
	}
	return v
}

// and sets dst to x AND y.
func (w width) and(x, y, dst Op) {
	if w.wide() {
		VPANDD(x, y, dst)
	} else {
		VPAND(x, y, dst)
	}
}

// xor sets dst to x XOR y.
func (w width) xor(x, y, dst Op) {
	if w.wide() {
		VPXORD(x, y, dst)
	} else {
		VPXOR(x, y, dst)
	}
}
