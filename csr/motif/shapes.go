package motif

import (
	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/triangle"
)

// shapes describes M1 to M7, in that order.
var shapes = [...]triangle.Shape{
	{AB: csr.Out, AC: csr.In, BC: csr.Out},
	{AB: csr.Both, AC: csr.In, BC: csr.Out},
	{AB: csr.Both, AC: csr.In, BC: csr.Both},
	{AB: csr.Both, AC: csr.Both, BC: csr.Both},
	{AB: csr.Out, AC: csr.Out, BC: csr.Out},
	{AB: csr.Both, AC: csr.In, BC: csr.In},
	{AB: csr.Both, AC: csr.Out, BC: csr.Out},
}

// A wedge is the directions of two arcs from a centre to its ends.
type wedge [2]csr.Direction

// wedges describes M8 to M13, in that order.
var wedges = [...]wedge{
	{csr.Out, csr.Out},
	{csr.Out, csr.In},
	{csr.In, csr.In},
	{csr.Both, csr.Out},
	{csr.Both, csr.In},
	{csr.Both, csr.Both},
}

// namings returns w with either end first, or once if the ends are alike.
func (w wedge) namings() []wedge {
	if w[0] == w[1] {
		return []wedge{w}
	}
	return []wedge{w, {w[1], w[0]}}
}

// corners returns the three wedges that a triangle closes.
func corners(s triangle.Shape) [3]wedge {
	return [3]wedge{{s.AB, s.AC}, {reverse(s.AB), s.BC}, {reverse(s.AC), reverse(s.BC)}}
}

// reverse returns the direction of an arc as its target sees it.
func reverse(d csr.Direction) csr.Direction { return d>>1 | d&1<<1 }

// byDirection holds a T for Out, In and Both; entry 0 is unused.
type byDirection[T any] [csr.Both + 1]T
