// Command dense generates the products of tall panels of eight columns.
package main

//go:generate go run . -out ../../dense_gen_amd64.s -stubs ../../dense_gen_amd64.go -pkg simd

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	rowBytes  = 64
	lookahead = 32 * rowBytes // prefetching past the end of a panel is harmless
)

func main() {
	ConstraintExpr("!purego")
	panelDot()
	panelMul()
	Generate()
}

// A tile is four rows of eight sums: enough independent chains to fill both
// multipliers, with registers left for the operands.
type tile [8]VecVirtual

func loadTile(from Mem) (t tile) {
	for i := range t {
		t[i] = YMM()
		VMOVUPD(from.Offset(32*i), t[i])
	}
	return t
}

func (t tile) store(to Mem) {
	for i, sum := range t {
		VMOVUPD(sum, to.Offset(32*i))
	}
}

// addOuter adds the outer product of four factors, stride bytes apart, and a row.
func (t tile) addOuter(factors Mem, stride int, row Mem) {
	left, right := YMM(), YMM()
	VMOVUPD(row, left)
	VMOVUPD(row.Offset(32), right)
	for i := range 4 {
		factor := YMM()
		VBROADCASTSD(factors.Offset(i*stride), factor)
		VFMADD231PD(left, factor, t[2*i])
		VFMADD231PD(right, factor, t[2*i+1])
	}
}

func base(name string) Mem { return Mem{Base: Load(Param(name).Base(), GP64())} }

func panelDot() {
	TEXT("panelDotAVX2", NOSPLIT, "func(dst *[64]float64, a, b []float64)")
	Pragma("noescape")
	dst := Mem{Base: Load(Param("dst"), GP64())}
	for half := range 2 {
		row, next := fmt.Sprint("row", half), fmt.Sprint("next", half)
		a, b, left := base("a"), base("b"), Load(Param("a").Len(), GP64())
		sums := loadTile(dst.Offset(4 * rowBytes * half))
		JMP(LabelRef(next))
		Label(row)
		if half == 0 {
			PREFETCHT0(a.Offset(lookahead))
		}
		sums.addOuter(a.Offset(32*half), 8, b)
		ADDQ(Imm(rowBytes), a.Base)
		ADDQ(Imm(rowBytes), b.Base)
		Label(next)
		SUBQ(Imm(8), left)
		JGE(LabelRef(row))
		sums.store(dst.Offset(4 * rowBytes * half))
	}
	VZEROUPPER()
	RET()
}

// panelMul takes rows four at a time and leaves the last few to its caller.
func panelMul() {
	TEXT("panelMulAVX2", NOSPLIT, "func(dst, a []float64, c *[64]float64)")
	Pragma("noescape")
	dst, a, left := base("dst"), base("a"), Load(Param("a").Len(), GP64())
	c := Mem{Base: Load(Param("c"), GP64())}
	JMP(LabelRef("next"))
	Label("rows")
	sums := loadTile(dst)
	for i := range 4 {
		PREFETCHT0(a.Offset(lookahead + i*rowBytes))
	}
	for i := range 8 {
		sums.addOuter(a.Offset(8*i), rowBytes, c.Offset(i*rowBytes))
	}
	sums.store(dst)
	ADDQ(U32(4*rowBytes), dst.Base)
	ADDQ(U32(4*rowBytes), a.Base)
	Label("next")
	SUBQ(Imm(32), left)
	JGE(LabelRef("rows"))
	VZEROUPPER()
	RET()
}
