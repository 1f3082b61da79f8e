package main

import (
	"encoding/binary"
	"fmt"
	"log"
	"strings"

	"golang.org/x/arch/arm64/arm64asm"
)

// A shape is the division of a vector into lanes. Its value is the size field of an instruction.
type shape uint32

const (
	bits8 shape = iota
	bits16
	bits32
	bits64
)

func (s shape) bits() int      { return 8 << s }
func (s shape) lanes() int     { return vectorBytes >> s }
func (s shape) letter() string { return "BHSD"[s : s+1] }

// inGo and inArm name a vector of this shape in Go's syntax and in Arm's.
func (s shape) inGo(v vector) string  { return fmt.Sprintf("V%d.%s%d", v, s.letter(), s.lanes()) }
func (s shape) inArm(v vector) string { return fmt.Sprintf("V%d.%d%s", v, s.lanes(), s.letter()) }

// An operation is a vector instruction, by Arm's name for it.
type operation struct {
	name string
	// opcode is the 128-bit form, with zero for the size and the registers.
	// It is given only if Go's assembler lacks the instruction.
	opcode uint32
}

// Operations on two vectors. The bitwise ones take the shape bits8.
var (
	add         = operation{name: "ADD"}
	subtract    = operation{name: "SUB"}
	and         = operation{name: "AND"}
	xor         = operation{name: "EOR"}
	unsignedMax = operation{name: "UMAX"}
	unsignedMin = operation{name: "UMIN"}

	// shareABit gives −1 in the lanes where the two sources have a common bit, and else 0.
	shareABit = operation{name: "CMTST"}
	// These two copy the bits of the first source where the second has 1, or has 0, and leave the others.
	copyMarked   = operation{name: "BIT"}
	copyUnmarked = operation{name: "BIF"}

	// These three read their two sources as one long vector.
	addNeighbours = operation{name: "ADDP"}
	evenLanes     = operation{name: "UZP1"}
	oddLanes      = operation{name: "UZP2"}

	saturatingAdd      = operation{name: "SQADD", opcode: 0x4e200c00}
	saturatingSubtract = operation{name: "SQSUB", opcode: 0x4e202c00}
	multiply           = operation{name: "MUL", opcode: 0x4e209c00}
	// flooredSubtract takes its lanes without signs, and stops at zero.
	flooredSubtract = operation{name: "UQSUB", opcode: 0x6e202c00}
	// greater gives −1 in the lanes where the first source is the greater, with signs, and else 0.
	greater = operation{name: "CMGT", opcode: 0x4e203400}
	// shiftByLanes shifts left by the low byte of each lane, or right if that is negative.
	shiftByLanes = operation{name: "USHL", opcode: 0x6e204400}
)

// Operations on one vector.
var (
	absolute = operation{name: "ABS", opcode: 0x4e20b800}
	negate   = operation{name: "NEG", opcode: 0x6e20b800}
)

// Operations across the lanes of a vector.
var (
	maxOfLanes = operation{name: "UMAXV", opcode: 0x6e30a800}
	minOfLanes = operation{name: "UMINV", opcode: 0x6e31a800}
	sumOfLanes = operation{name: "ADDV", opcode: 0x4e31b800}
)

// These are the positions of an instruction's fields. The destination is in the lowest bits.
const (
	firstSourceAt  = 5
	secondSourceAt = 16
	shiftAt        = 16
	sizeAt         = 22
	upperHalfAt    = 30
)

// binary sets dst to the operation on a and b.
func (k *kernel) binary(op operation, s shape, dst, a, b vector) {
	if op.opcode == 0 {
		k.emit("V%s %s, %s, %s", op.name, s.inGo(b), s.inGo(a), s.inGo(dst))
		return
	}
	code := op.opcode | uint32(s)<<sizeAt | uint32(b)<<secondSourceAt
	k.word(code, dst, a, fmt.Sprintf("%s %s, %s, %s", op.name, s.inArm(dst), s.inArm(a), s.inArm(b)))
}

// unary sets dst to the operation on src.
func (k *kernel) unary(op operation, s shape, dst, src vector) {
	code := op.opcode | uint32(s)<<sizeAt
	k.word(code, dst, src, fmt.Sprintf("%s %s, %s", op.name, s.inArm(dst), s.inArm(src)))
}

// across sets the first lane of v to the operation on all of its lanes.
func (k *kernel) across(op operation, s shape, v vector) {
	code := op.opcode | uint32(s)<<sizeAt
	k.word(code, v, v, fmt.Sprintf("%s %s%d, %s", op.name, s.letter(), v, s.inArm(v)))
}

// shiftRight shifts each lane of src, and brings in zeros.
func (k *kernel) shiftRight(s shape, dst, src vector, by int) {
	k.emit("VUSHR $%d, %s, %s", by, s.inGo(src), s.inGo(dst))
}

// shiftLeft shifts each lane of src the other way.
func (k *kernel) shiftLeft(s shape, dst, src vector, by int) {
	k.emit("VSHL $%d, %s, %s", by, s.inGo(src), s.inGo(dst))
}

// spreadSign sets each lane of v to −1 if it is negative, and else to 0.
func (k *kernel) spreadSign(s shape, v vector) {
	const lessThanZero = 0x4e20a800
	code := lessThanZero | uint32(s)<<sizeAt
	k.word(code, v, v, fmt.Sprintf("CMLT %s, %s, #0", s.inArm(v), s.inArm(v)))
}

// widenDoubled sets the 32-bit lanes of low and high to twice the 16-bit lanes of src.
func (k *kernel) widenDoubled(low, high, src vector) {
	// The field for the shift also holds the width of the source's lanes, which is added to it.
	const shiftLeftLong = 0x0f00a400
	code := shiftLeftLong | uint32(bits16.bits()+1)<<shiftAt
	k.word(code, low, src, fmt.Sprintf("SSHLL %s, V%d.4H, #1", bits32.inArm(low), src))
	k.word(code|1<<upperHalfAt, high, src, fmt.Sprintf("SSHLL2 %s, V%d.8H, #1", bits32.inArm(high), src))
}

// addSquares adds to each 32-bit lane of total the squares of two 16-bit lanes of src, which have no signs.
func (k *kernel) addSquares(total, src vector) {
	const multiplyAddLong = 0x2e208000
	code := multiplyAddLong | uint32(bits16)<<sizeAt | uint32(src)<<secondSourceAt
	k.word(code, total, src, fmt.Sprintf("UMLAL %s, V%d.4H, V%[2]d.4H", bits32.inArm(total), src))
	k.word(code|1<<upperHalfAt, total, src, fmt.Sprintf("UMLAL2 %s, V%d.8H, V%[2]d.8H", bits32.inArm(total), src))
}

// word emits an instruction that Go's assembler lacks, as a number with its meaning in Arm's
// syntax beside it. A disassembler must read the number as just that, or nothing is generated.
func (k *kernel) word(code uint32, dst, src vector, meaning string) {
	code |= uint32(src)<<firstSourceAt | uint32(dst)
	decoded, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, code))
	if err != nil {
		log.Fatalf("%s: %#08x should be %s, but is no instruction: %v", k.name, code, meaning, err)
	}
	if read := arm64asm.GNUSyntax(decoded); !strings.EqualFold(read, meaning) {
		log.Fatalf("%s: %#08x should be %s, but is %s", k.name, code, meaning, read)
	}
	k.emit("WORD $0x%08x // %s", code, meaning)
}
