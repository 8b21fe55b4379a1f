package main

import (
	"fmt"
	"math"
	"strings"

	. "github.com/mmcloughlin/avo/build" //nolint:revive,staticcheck // avo's instructions read as assembly this way
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// held is how many vector registers may keep accumulators and scalars; further scalars live in the frame.
const held = 10

func (k *kernel) asmName() string { return strings.ToLower(k.name[:1]) + k.name[1:] + "AVX2" }

// asmSignature takes n, a multiple of the lanes, and returns how many elements were done.
func (k *kernel) asmSignature() string {
	s := "(" + strings.Join(k.vectors, ", ") + " *float64, n int"
	if len(k.scalars) > 0 {
		s += ", " + strings.Join(k.scalars, ", ") + " float64"
	}
	if len(k.folds) > 0 {
		s += fmt.Sprintf(", acc *[%d][%d]float64", len(k.folds), k.lanes)
	}
	return s + ") int"
}

// assemble emits the AVX2 loop of k.
func (k *kernel) assemble() {
	TEXT(k.asmName(), NOSPLIT, "func"+k.asmSignature())
	Pragma("noescape")
	groups := k.lanes / 4
	base, scalars, index := map[string]reg.Register{}, map[string]operand.Op{}, GP64()
	for _, name := range k.vectors {
		base[name] = Load(Param(name), GP64())
	}
	n := Load(Param("n"), GP64())
	for i, name := range k.scalars {
		y := YMM()
		VBROADCASTSD(address(name), y)
		scalars[name] = y
		if len(k.folds)*groups+i >= held {
			scalars[name] = AllocLocal(32)
			VMOVUPD(y, scalars[name])
		}
	}
	blocks := make([]*block, groups)
	for g := range blocks {
		blocks[g] = &block{base: base, scalars: scalars, index: index, offset: 32 * g, done: map[*expr]operand.Op{}}
		for range k.folds {
			y := YMM()
			VXORPD(y, y, y)
			blocks[g].acc = append(blocks[g].acc, y)
		}
	}

	XORQ(index, index)
	Label("loop")
	if k.guard != nil {
		k.leaveIfOutside(blocks)
	}
	for _, b := range blocks {
		for _, s := range k.steps {
			b.run(s)
		}
	}
	ADDQ(operand.U8(k.lanes), index)
	CMPQ(index, n)
	JL(operand.LabelRef("loop"))

	Label("done")
	if len(k.folds) > 0 {
		acc := Load(Param("acc"), GP64())
		for g, b := range blocks {
			for i, y := range b.acc {
				VMOVUPD(y, operand.Mem{Base: acc, Disp: 8*k.lanes*i + 32*g})
			}
		}
	}
	VZEROUPPER()
	Store(index, ReturnIndex(0))
	RET()
}

func address(param string) operand.Mem {
	basic, err := Param(param).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func (k *kernel) leaveIfOutside(blocks []*block) {
	const notLessOrEqual, notGreaterOrEqual = 0x16, 0x19 // both true for NaN
	var outside *expr
	for _, b := range blocks {
		x, above, below := b.register(k.guard), YMM(), YMM()
		VCMPPD(operand.U8(notLessOrEqual), constant(math.Float64bits(k.high)), x, above)
		VCMPPD(operand.U8(notGreaterOrEqual), constant(math.Float64bits(k.low)), x, below)
		VORPD(above, below, below)
		if outside != nil {
			VORPD(blocks[0].done[outside], below, below)
		}
		outside = node("outside")
		blocks[0].done[outside] = below
	}
	VTESTPD(blocks[0].done[outside], blocks[0].done[outside])
	JNZ(operand.LabelRef("done"))
}

// A block emits the steps for four consecutive elements.
type block struct {
	base    map[string]reg.Register
	scalars map[string]operand.Op
	acc     []reg.VecVirtual
	index   reg.Register
	offset  int
	done    map[*expr]operand.Op
}

func (b *block) element(vector string) operand.Mem {
	return operand.Mem{Base: b.base[vector], Index: b.index, Scale: 8, Disp: b.offset}
}

func (b *block) run(s step) {
	switch {
	case s.vector != "":
		VMOVUPD(b.register(s.value), b.element(s.vector))
	case s.acc >= 0:
		b.compute(s.value, b.acc[s.acc])
	default:
		b.operand(s.value)
	}
}

var binary = map[string]func(...operand.Op){
	"add": VADDPD, "sub": VSUBPD, "mul": VMULPD, "div": VDIVPD, "min": VMINPD, "max": VMAXPD,
	"and": VANDPD, "or": VORPD, "xor": VXORPD, "iadd": VPADDQ,
}

// operand returns where the value of e is, in a register or in memory.
func (b *block) operand(e *expr) operand.Op {
	switch e.op {
	case "const":
		return constant(e.bits)
	case "scalar":
		return b.scalars[e.name]
	case "acc":
		return b.acc[e.bits]
	}
	if b.done[e] == nil {
		y := YMM()
		b.compute(e, y)
		b.done[e] = y
	}
	return b.done[e]
}

func (b *block) register(e *expr) operand.Op {
	op := b.operand(e)
	if operand.IsMem(op) {
		y := YMM()
		VMOVUPD(op, y)
		return y
	}
	return op
}

func (b *block) compute(e *expr, y reg.VecVirtual) {
	switch e.op {
	case "vector":
		VMOVUPD(b.element(e.name), y)
	case "sqrt":
		VSQRTPD(b.operand(e.args[0]), y)
	case "shl":
		VPSLLQ(operand.U8(e.bits), b.register(e.args[0]), y)
	case "shr":
		VPSRLQ(operand.U8(e.bits), b.register(e.args[0]), y)
	case "choose":
		set, unset := b.operand(e.args[1]), b.register(e.args[2])
		VBLENDVPD(b.register(e.args[0]), set, unset, y)
	default:
		b.operand(e.args[0])
		second := b.operand(e.args[1])
		binary[e.op](second, b.register(e.args[0]), y)
	}
}

var constants = map[uint64]operand.Mem{}

// constant returns four copies of bits in read-only memory.
func constant(bits uint64) operand.Mem {
	if _, ok := constants[bits]; !ok {
		constants[bits] = GLOBL(fmt.Sprintf("c%016x", bits), RODATA|NOPTR)
		for i := range 4 {
			DATA(8*i, operand.U64(bits))
		}
	}
	return constants[bits]
}
