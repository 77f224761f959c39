// Command kmeans generates the kernels that find a point's nearest centre.
package main

//go:generate go run . -out ../../kmeans_gen_amd64.s -stubs ../../kmeans_gen_amd64.go -pkg simd

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	centreScores()
	lowestScores()
	Generate()
}

// inBytes loads a count of float32s as a count of bytes.
func inBytes(name string) Register {
	size := Load(Param(name), GP64())
	SHLQ(Imm(2), size)
	return size
}

// centreScores works on tiles of eight points by eight centres. That makes
// eight independent sums, enough to hide the latency of two FMA units.
func centreScores() {
	TEXT("centreScoresAVX2", NOSPLIT, "func(scores, points, panels []float32, n, dim, width int)")
	Pragma("noescape")
	scores := Load(Param("scores").Base(), GP64())
	points := Load(Param("points").Base(), GP64())
	n := Load(Param("n"), GP64())
	dim, width := inBytes("dim"), inBytes("width")

	Label("points")
	panel, column := Load(Param("panels").Base(), GP64()), GP64()
	XORQ(column, column)

	Label("panel")
	var sums [8]VecVirtual
	for i := range sums {
		sums[i] = YMM()
		VMOVUPS(Mem{Base: panel}, sums[i])
	}
	ADDQ(Imm(32), panel)
	var pairs [4]Register // each addresses two points
	for i := range pairs {
		pairs[i] = GP64()
		if i == 0 {
			MOVQ(points, pairs[i])
		} else {
			LEAQ(Mem{Base: pairs[i-1], Index: dim, Scale: 2}, pairs[i])
		}
	}
	end := GP64()
	LEAQ(Mem{Base: points, Index: dim, Scale: 1}, end)

	Label("coordinate")
	centres := YMM()
	VMOVUPS(Mem{Base: panel}, centres)
	for i, pair := range pairs {
		for j, point := range []Mem{{Base: pair}, {Base: pair, Index: dim, Scale: 1}} {
			x := YMM()
			VBROADCASTSS(point, x)
			VFMADD231PS(x, centres, sums[2*i+j])
		}
		ADDQ(Imm(4), pair)
	}
	ADDQ(Imm(32), panel)
	CMPQ(pairs[0], end)
	JB(LabelRef("coordinate"))

	out := GP64()
	LEAQ(Mem{Base: scores, Index: column, Scale: 1}, out)
	for _, sum := range sums {
		VMOVUPS(sum, Mem{Base: out})
		ADDQ(width, out)
	}
	ADDQ(Imm(32), column)
	CMPQ(column, width)
	JB(LabelRef("panel"))

	LEAQ(Mem{Base: scores, Index: width, Scale: 8}, scores)
	LEAQ(Mem{Base: points, Index: dim, Scale: 8}, points)
	SUBQ(Imm(8), n)
	JG(LabelRef("points"))
	VZEROUPPER()
	RET()
}

// lowestScores finds the minimum of a row and then its place, with no branch
// that depends on the data.
func lowestScores() {
	TEXT("lowestScoresAVX2", NOSPLIT, "func(places []int32, scores []float32, width int)")
	Pragma("noescape")
	places := Load(Param("places").Base(), GP64())
	rows := Load(Param("places").Len(), GP64())
	scores := Load(Param("scores").Base(), GP64())
	width := Load(Param("width"), GP64())
	JMP(LabelRef("next"))

	Label("row")
	lowest, other, column := YMM(), YMM(), GP64()
	group := Mem{Base: scores, Index: column, Scale: 4}
	VMOVUPS(Mem{Base: scores}, lowest)
	XORQ(column, column)
	Label("minimum")
	VMINPS(group, lowest, lowest)
	ADDQ(Imm(8), column)
	CMPQ(column, width)
	JB(LabelRef("minimum"))
	VPERM2F128(Imm(1), lowest, lowest, other)
	VMINPS(other, lowest, lowest)
	for _, swap := range []uint64{0x4e, 0xb1} {
		VPERMILPS(Imm(swap), lowest, other)
		VMINPS(other, lowest, lowest)
	}

	// The search runs backwards, so that the first of equal scores wins.
	place, matches, lane := GP64(), GP64(), GP64()
	XORQ(place, place)
	Label("search")
	SUBQ(Imm(8), column)
	VCMPPS(Imm(0), group, lowest, other)
	VMOVMSKPS(other, matches.As32())
	TZCNTL(matches.As32(), lane.As32())
	ADDL(column.As32(), lane.As32())
	TESTL(matches.As32(), matches.As32())
	CMOVLNE(lane.As32(), place.As32())
	TESTQ(column, column)
	JNZ(LabelRef("search"))
	MOVL(place.As32(), Mem{Base: places})
	ADDQ(Imm(4), places)
	LEAQ(Mem{Base: scores, Index: width, Scale: 4}, scores)

	Label("next")
	DECQ(rows)
	JGE(LabelRef("row"))
	VZEROUPPER()
	RET()
}
