// Command triangle generates the kernels that intersect rows with a marked set.
//
// Whole groups of eight entries go through plain loads, which issue faster than
// a gather does on AMD processors. The rest of a row is one masked gather: most
// rows of a sparse graph are nothing but that, and so cost no mispredicted exit
// from a loop.
package main

//go:generate go run . -out ../../triangle_gen_amd64.s -stubs ../../triangle_gen_amd64.go -pkg simd

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// lookahead is simd.Lookahead.
const lookahead = 16

func main() {
	ConstraintExpr("!purego")
	// The eight lanes that start k before the middle begin with k set ones.
	masks := GLOBL("rowTailMasks", RODATA|NOPTR)
	for i := range 4 {
		DATA(8*i, U64(1<<64-1))
	}
	for i := range 4 {
		DATA(32+8*i, U64(0))
	}
	countMarked(masks)
	tallyMarked(masks)
	Generate()
}

// A scan walks the rows that its function is given.
type scan struct {
	rows, left, offsets, targets, masks Register
	at, rest                            Register // within the current row
}

func newScan(masks Mem) scan {
	s := scan{
		rows:    Load(Param("rows").Base(), GP64()),
		left:    Load(Param("rows").Len(), GP64()),
		offsets: Load(Param("offsets").Base(), GP64()),
		targets: Load(Param("targets").Base(), GP64()),
		masks:   GP64(), at: GP64(), rest: GP64(),
	}
	LEAQ(masks, s.masks)
	return s
}

// each emits the loop over the rows. Entry handles the i-th target of a whole
// group; tail gets the last, short group and the mask of its lanes.
func (s scan) each(entry func(i int, target Register), tail func(targets, mask VecVirtual)) {
	JMP(LabelRef("next"))
	Label("row")
	// Finding a row takes two dependent loads, so prefetching has two stages.
	row := GP64()
	MOVL(Mem{Base: s.rows, Disp: 4 * lookahead}, row.As32())
	PREFETCHT0(Mem{Base: s.offsets, Index: row, Scale: 8})
	MOVL(Mem{Base: s.rows, Disp: 4 * lookahead / 2}, row.As32())
	MOVQ(Mem{Base: s.offsets, Index: row, Scale: 8}, row)
	PREFETCHT0(Mem{Base: s.targets, Index: row, Scale: 4})
	PREFETCHT0(Mem{Base: s.targets, Index: row, Scale: 4, Disp: 64})

	MOVL(Mem{Base: s.rows}, row.As32())
	MOVQ(Mem{Base: s.offsets, Index: row, Scale: 8}, s.at)
	MOVQ(Mem{Base: s.offsets, Index: row, Scale: 8, Disp: 8}, s.rest)
	SUBQ(s.at, s.rest)
	LEAQ(Mem{Base: s.targets, Index: s.at, Scale: 4}, s.at)
	CMPQ(s.rest, Imm(8))
	JBE(LabelRef("tail"))

	Label("group")
	for i := range 8 {
		target := GP64()
		MOVL(Mem{Base: s.at, Disp: 4 * i}, target.As32())
		entry(i, target)
	}
	ADDQ(Imm(32), s.at)
	SUBQ(Imm(8), s.rest)
	CMPQ(s.rest, Imm(8))
	JA(LabelRef("group"))

	Label("tail")
	targets, mask := YMM(), YMM()
	NEGQ(s.rest)
	VMOVDQU(Mem{Base: s.masks, Index: s.rest, Scale: 4, Disp: 32}, mask)
	VMOVDQU(Mem{Base: s.at}, targets)
	tail(targets, mask)
	ADDQ(Imm(4), s.rows)

	Label("next")
	DECQ(s.left)
	JGE(LabelRef("row"))
	VZEROUPPER()
}

// markedLanes returns a bit for each lane of mask whose target has an odd entry
// in table.
func markedLanes(table Register, scale uint8, targets, mask VecVirtual) GPVirtual {
	entries, lanes := YMM(), GP64()
	VPXOR(entries, entries, entries)
	VPGATHERDD(mask, Mem{Base: table, Index: targets, Scale: scale}, entries)
	VPSLLD(Imm(31), entries, entries)
	VMOVMSKPS(entries, lanes.As32())
	return lanes
}

func countMarked(masks Mem) {
	TEXT("countMarkedAVX2", NOSPLIT, "func(marks []uint8, rows []uint32, offsets []uint64, targets []uint32) uint64")
	Pragma("noescape")
	s, marks := newScan(masks), Load(Param("marks").Base(), GP64())
	sums := [2]Register{GP64(), GP64()} // two, or the additions would set the pace
	XORQ(sums[0], sums[0])
	XORQ(sums[1], sums[1])
	s.each(func(i int, target Register) {
		MOVBQZX(Mem{Base: marks, Index: target, Scale: 1}, target)
		ADDQ(target, sums[i%2])
	}, func(targets, mask VecVirtual) {
		lanes := markedLanes(marks, 1, targets, mask)
		POPCNTQ(lanes, lanes)
		ADDQ(lanes, sums[0])
	})
	ADDQ(sums[1], sums[0])
	Store(sums[0], ReturnIndex(0))
	RET()
}

func tallyMarked(masks Mem) {
	TEXT("tallyMarkedAVX2", NOSPLIT, "func(hits, cells, rows []uint32, offsets []uint64, targets []uint32)")
	Pragma("noescape")
	s, hits, cells := newScan(masks), Load(Param("hits").Base(), GP64()), Load(Param("cells").Base(), GP64())
	sum := GP32()
	XORL(sum, sum)
	s.each(func(_ int, target Register) {
		cell, mark := GP64(), GP64()
		MOVL(Mem{Base: cells, Index: target, Scale: 4}, cell.As32())
		MOVL(cell.As32(), mark.As32())
		ANDL(Imm(1), mark.As32())
		ADDL(mark.As32(), sum)
		LEAL(Mem{Base: cell, Index: mark, Scale: 2}, cell.As32())
		MOVL(cell.As32(), Mem{Base: cells, Index: target, Scale: 4})
	}, func(targets, mask VecVirtual) {
		lanes, target := markedLanes(cells, 4, targets, mask), GP64()
		TESTQ(lanes, lanes)
		JZ(LabelRef("done"))
		Label("hit")
		TZCNTQ(lanes, target)
		MOVL(Mem{Base: s.at, Index: target, Scale: 4}, target.As32())
		ADDL(Imm(2), Mem{Base: cells, Index: target, Scale: 4})
		INCL(sum)
		BLSRQ(lanes, lanes)
		JNZ(LabelRef("hit"))
		Label("done")
		ADDL(sum, Mem{Base: hits})
		ADDQ(Imm(4), hits)
		XORL(sum, sum)
	})
	RET()
}
