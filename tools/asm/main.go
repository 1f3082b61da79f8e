// Command asm writes the amd64 kernels of one package under core/internal.
// Run it through `make generate`.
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
	name  string
	bytes int
	reg   func() VecVirtual
}

var (
	avx2   = width{"AVX2", 32, YMM}
	avx512 = width{"AVX512", 64, ZMM}
)

// binary is an instruction in Go's operand order: two sources, then the destination.
type binary func(...Op)

func main() {
	set := flag.String("set", "", "the kernels to write: wht, lanes or gf2")
	flag.Parse()
	ConstraintExpr("amd64")
	switch *set {
	case "wht":
		transformKernels(avx2)
		transformKernels(avx512)
	case "lanes":
		laneKernels(avx2)
		laneKernels(avx512)
	case "gf2":
		mulAddTables()
		packGFNI()
		mulAddGFNI()
	default:
		log.Fatalf("unknown set %q", *set)
	}
	Generate()
}

func function(name, signature string) {
	TEXT(name, 0, signature)
	Pragma("noescape")
}

func arg(name string) Register { return Load(Param(name), GP64()) }

func at(base Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

// repeat emits body in a loop that runs count times. count must be positive, and ends at zero.
func repeat(label string, count Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

func finish() {
	VZEROUPPER()
	RET()
}

func (w width) move(src, dst Op) {
	if w.bytes == 64 {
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
	if w.bytes == 64 {
		VPXORQ(v, v, v)
	} else {
		VPXOR(v, v, v)
	}
	return v
}
