// Command product generates the product of sparse rows and a block of vectors.
package main

//go:generate go run . -out ../../product_gen_amd64.s -stubs ../../product_gen_amd64.go -pkg simd

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// lookahead is how many arcs early a row of src is prefetched. It runs across
// row ends, where a mispredicted branch stops the processor's own speculation.
const lookahead = 32

func main() {
	ConstraintExpr("!purego")
	for _, width := range []int{1, 4, 8, 16} {
		mulRows(width)
	}
	recur()
	Generate()
}

// A sweep holds the registers of a pass over sparse rows.
type sweep struct {
	src, columns Register
	weights      Register // nil in the loop for graphs without weights
	arc, end     Register // the next arc, and the end of its row
	last         Register // the last arc of all rows
}

func mulRows(width int) {
	TEXT(fmt.Sprintf("mulRows%dAVX2", width), NOSPLIT, "func(dst, src []float64, offsets []uint64, columns []uint32, weights []float64)")
	Pragma("noescape")
	dst := Load(Param("dst").Base(), GP64())
	offsets := Load(Param("offsets").Base(), GP64())
	rows := Load(Param("offsets").Len(), GP64())
	weights := Load(Param("weights").Base(), GP64())
	s := sweep{
		src:     Load(Param("src").Base(), GP64()),
		columns: Load(Param("columns").Base(), GP64()),
		last:    Load(Param("columns").Len(), GP64()),
		arc:     GP64(),
		end:     GP64(),
	}
	DECQ(s.last)
	XORQ(s.arc, s.arc)
	XORQ(s.end, s.end)
	TESTQ(weights, weights)
	JNZ(LabelRef("weightedNext"))
	JMP(LabelRef("plainNext"))

	loop := func(name string) {
		Label(name + "Row")
		ADDQ(Mem{Base: offsets, Disp: 8}, s.end)
		SUBQ(Mem{Base: offsets}, s.end)
		if width == 1 {
			s.scalarRow(name, dst)
		} else {
			s.blockRow(name, dst, width)
		}
		ADDQ(Imm(uint64(8*width)), dst)
		ADDQ(Imm(8), offsets)
		Label(name + "Next")
		DECQ(rows)
		JG(LabelRef(name + "Row"))
		VZEROUPPER()
		RET()
	}
	loop("plain")
	s.weights = weights
	loop("weighted")
}

// scalarRow sums a row for one vector, in four chains to hide their latency.
func (s sweep) scalarRow(name string, dst Register) {
	sums := []VecVirtual{XMM(), XMM(), XMM(), XMM()}
	for _, sum := range sums {
		VXORPD(sum, sum, sum)
	}
	for _, stride := range []int{4, 1} {
		body, test := fmt.Sprint(name, "By", stride), fmt.Sprint(name, "Test", stride)
		JMP(LabelRef(test))
		Label(body)
		for i, sum := range sums[:stride] {
			column := GP64()
			MOVL(Mem{Base: s.columns, Index: s.arc, Scale: 4, Disp: 4 * i}, column.As32())
			x := Mem{Base: s.src, Index: column, Scale: 8}
			if s.weights == nil {
				VADDSD(x, sum, sum)
				continue
			}
			weight := XMM()
			VMOVSD(Mem{Base: s.weights, Index: s.arc, Scale: 8, Disp: 8 * i}, weight)
			VFMADD231SD(x, weight, sum)
		}
		ADDQ(Imm(uint64(stride)), s.arc)
		Label(test)
		after := GP64()
		LEAQ(Mem{Base: s.arc, Disp: stride}, after)
		CMPQ(after, s.end)
		JLE(LabelRef(body))
	}
	VADDSD(sums[1], sums[0], sums[0])
	VADDSD(sums[3], sums[2], sums[2])
	VADDSD(sums[2], sums[0], sums[0])
	VMOVSD(sums[0], Mem{Base: dst})
}

// blockRow sums a row for a multiple of four vectors.
func (s sweep) blockRow(name string, dst Register, width int) {
	sums := make([]VecVirtual, width/4)
	for i := range sums {
		sums[i] = YMM()
		VXORPD(sums[i], sums[i], sums[i])
	}
	// source returns the row of src that an arc points to.
	source := func(arc Register) Mem {
		at := GP64()
		MOVL(Mem{Base: s.columns, Index: arc, Scale: 4}, at.As32())
		IMUL3Q(Imm(uint64(width)), at, at)
		return Mem{Base: s.src, Index: at, Scale: 8}
	}
	JMP(LabelRef(name + "Test"))

	Label(name + "Arc")
	ahead := GP64()
	LEAQ(Mem{Base: s.arc, Disp: lookahead}, ahead)
	CMPQ(ahead, s.last)
	CMOVQGT(s.last, ahead)
	future := source(ahead)
	for line := 0; line < 8*width; line += 64 {
		PREFETCHT0(future.Offset(line))
	}
	x, weight := source(s.arc), YMM()
	if s.weights != nil {
		VBROADCASTSD(Mem{Base: s.weights, Index: s.arc, Scale: 8}, weight)
	}
	for i, sum := range sums {
		if s.weights == nil {
			VADDPD(x.Offset(32*i), sum, sum)
		} else {
			VFMADD231PD(x.Offset(32*i), weight, sum)
		}
	}
	INCQ(s.arc)
	Label(name + "Test")
	CMPQ(s.arc, s.end)
	JL(LabelRef(name + "Arc"))
	for i, sum := range sums {
		VMOVUPD(sum, Mem{Base: dst, Disp: 32 * i})
	}
}

func recur() {
	TEXT("recur8AVX2", NOSPLIT, "func(dst, sums, x, scale, diagonal []float64, a, b, c float64)")
	Pragma("noescape")
	base := func(name string) Mem { return Mem{Base: Load(Param(name).Base(), GP64())} }
	spread := func(name string) VecVirtual {
		lanes := YMM()
		VBROADCASTSD(Load(Param(name), XMM()), lanes)
		return lanes
	}
	dst, sums, x, scale, diagonal := base("dst"), base("sums"), base("x"), base("scale"), base("diagonal")
	a, b, c := spread("a"), spread("b"), spread("c")
	rows := Load(Param("scale").Len(), GP64())
	JMP(LabelRef("next"))

	Label("row")
	ofSum, ofX := YMM(), YMM()
	VBROADCASTSD(scale, ofSum)
	VMULPD(a, ofSum, ofSum)
	VBROADCASTSD(diagonal, ofX)
	VFMADD213PD(b, a, ofX)
	for _, at := range []int{0, 32} {
		t := YMM()
		VMULPD(sums.Offset(at), ofSum, t)
		VFMADD231PD(x.Offset(at), ofX, t)
		VFMADD231PD(dst.Offset(at), c, t)
		VMOVUPD(t, dst.Offset(at))
	}
	for _, block := range []Mem{dst, sums, x} {
		ADDQ(Imm(64), block.Base)
	}
	ADDQ(Imm(8), scale.Base)
	ADDQ(Imm(8), diagonal.Base)
	Label("next")
	DECQ(rows)
	JGE(LabelRef("row"))
	VZEROUPPER()
	RET()
}
