// Command vbyte generates the decoder of packed rows.
package main

//go:generate go run . -out ../../vbyte_gen_amd64.s -stubs ../../vbyte_gen_amd64.go -pkg simd

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	shuffles, lengths := groupTables()
	decodeRows(shuffles, lengths)
	decodeList(shuffles, lengths)
	prefetch()
	Generate()
}

// groupTables emits, for each control byte, the shuffle that spreads its four
// gaps over four lanes, and the number of bytes that they take.
func groupTables() (shuffles, lengths Mem) {
	var total [256]uint64
	shuffles = GLOBL("groupShuffles", RODATA|NOPTR)
	for control := range 256 {
		var lanes [4]uint64
		for lane := range lanes {
			size := uint64(control>>(2*lane)&3 + 1)
			for b := range uint64(4) {
				source := uint64(0x80) // the shuffle writes a zero
				if b < size {
					source = total[control] + b
				}
				lanes[lane] |= source << (8 * b)
			}
			total[control] += size
		}
		DATA(16*control, U64(lanes[0]|lanes[1]<<32))
		DATA(16*control+8, U64(lanes[2]|lanes[3]<<32))
	}
	lengths = GLOBL("groupLengths", RODATA|NOPTR)
	for control := 0; control < 256; control += 8 {
		var word uint64
		for i := range 8 {
			word |= total[control+i] << (8 * i)
		}
		DATA(control, U64(word))
	}
	return shuffles, lengths
}

func decodeRows(shuffleTable, lengthTable Mem) {
	TEXT("decodeRowsAVX2", NOSPLIT, "func(dst []uint32, packed []byte, starts, offsets []uint64)")
	Pragma("noescape")
	d := newDecoder(shuffleTable, lengthTable)
	rows := Load(Param("offsets").Len(), GP64())
	JMP(LabelRef("next"))
	Label("row")
	d.row(Mem{Base: d.starts}, Mem{Base: d.offsets})
	ADDQ(Imm(8), d.starts)
	ADDQ(Imm(8), d.offsets)
	Label("next")
	DECQ(rows)
	JG(LabelRef("row"))
	VZEROUPPER()
	RET()
}

func decodeList(shuffleTable, lengthTable Mem) {
	TEXT("decodeListAVX2", NOSPLIT, "func(dst []uint32, packed []byte, starts, offsets []uint64, vertices []uint32)")
	Pragma("noescape")
	d := newDecoder(shuffleTable, lengthTable)
	// All rows are asked for before the first is read, so their misses overlap.
	eachEntry("vertices", "fetch", func(v Register) {
		row := Load(Param("packed").Base(), GP64())
		ADDQ(Mem{Base: d.starts, Index: v, Scale: 8}, row)
		PREFETCHT0(Mem{Base: row})
		PREFETCHT0(Mem{Base: row, Disp: 63})
	})
	eachEntry("vertices", "row", func(v Register) {
		d.row(Mem{Base: d.starts, Index: v, Scale: 8}, Mem{Base: d.offsets, Index: v, Scale: 8})
	})
	VZEROUPPER()
	RET()
}

func prefetch() {
	TEXT("prefetch", NOSPLIT, "func(table *byte, size int, indices []uint32)")
	Pragma("noescape")
	table, size := Load(Param("table"), GP64()), Load(Param("size"), GP64())
	eachEntry("indices", "entry", func(index Register) {
		IMULQ(size, index)
		PREFETCHT0(Mem{Base: table, Index: index, Scale: 1})
	})
	RET()
}

// eachEntry emits a loop over a parameter of type []uint32.
func eachEntry(list, label string, body func(entry Register)) {
	next, left := Load(Param(list).Base(), GP64()), Load(Param(list).Len(), GP64())
	JMP(LabelRef(label + "Next"))
	Label(label)
	entry := GP64()
	MOVL(Mem{Base: next}, entry.As32())
	body(entry)
	ADDQ(Imm(4), next)
	Label(label + "Next")
	DECQ(left)
	JGE(LabelRef(label))
}

// A decoder is the registers that last from row to row.
type decoder struct{ dst, starts, offsets, shuffles, lengths Register }

func newDecoder(shuffleTable, lengthTable Mem) decoder {
	d := decoder{
		Load(Param("dst").Base(), GP64()), Load(Param("starts").Base(), GP64()),
		Load(Param("offsets").Base(), GP64()), GP64(), GP64(),
	}
	LEAQ(shuffleTable, d.shuffles)
	LEAQ(lengthTable, d.lengths)
	return d
}

// row emits the decoding of the row with the given entries in starts and offsets.
func (d decoder) row(start, offset Mem) {
	dst, shuffles, lengths := d.dst, d.shuffles, d.lengths
	end, data := GP64(), GP64()
	MOVQ(offset.Offset(8), end)
	SUBQ(offset, end)
	control := Load(Param("packed").Base(), GP64())
	ADDQ(start, control)
	LEAQ(Mem{Base: end, Disp: 3}, data)
	SHRQ(Imm(2), data)
	ADDQ(control, data)
	LEAQ(Mem{Base: dst, Index: end, Scale: 4}, end)
	carry := YMM()
	VPXOR(carry, carry, carry)

	// group returns the four gaps that a control byte describes.
	group := func(index int) VecVirtual {
		code, size, gaps := GP64(), GP64(), YMM()
		MOVBQZX(Mem{Base: control, Disp: index}, code)
		MOVBQZX(Mem{Base: lengths, Index: code, Scale: 1}, size)
		SHLQ(Imm(4), code)
		VMOVDQU(Mem{Base: data}, gaps.AsX())
		VPSHUFB(Mem{Base: shuffles, Index: code, Scale: 1}, gaps.AsX(), gaps.AsX())
		ADDQ(size, data)
		return gaps
	}

	// Eight entries a turn, wanted or not.
	Label("eight")
	sums, high, t, totals := group(0), group(1), YMM(), YMM()
	VINSERTI128(Imm(1), high.AsX(), sums, sums)
	VPSLLDQ(Imm(4), sums, t)
	VPADDD(t, sums, sums)
	VPSLLDQ(Imm(8), sums, t)
	VPADDD(t, sums, sums)
	VPSHUFD(Imm(0xff), sums, totals)
	VPERM2I128(Imm(0x08), totals, totals, t)
	VPADDD(t, sums, sums)
	VPADDD(carry, sums, sums)
	VMOVDQU(sums, Mem{Base: dst})
	VPERM2I128(Imm(0x01), totals, totals, t)
	VPADDD(t, totals, totals)
	VPADDD(totals, carry, carry)
	ADDQ(Imm(2), control)
	ADDQ(Imm(32), dst)
	CMPQ(dst, end)
	JB(LabelRef("eight"))
	MOVQ(end, dst)
}
