package simd

// OneIf returns 1 if b and otherwise 0. It compiles to no branch, so a loop that
// advances by it pays nothing where b is a coin toss.
func OneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// OneIf32 is OneIf as a uint32.
func OneIf32(b bool) uint32 { return uint32(OneIf(b)) }
