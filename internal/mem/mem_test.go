package mem

import (
	"runtime"
	"slices"
	"testing"
)

func TestLargeArraysAreZeroWhenMemoryIsReused(t *testing.T) {
	for round := range 20 {
		s := Make[uint32](hugePage/8 + round*99_991)
		if len(s) != cap(s) || slices.Max(s) != 0 {
			t.Fatalf("round %d: the array is not fresh", round)
		}
		for i := range s {
			s[i] = 0xffffffff
		}
		runtime.GC()
	}
}
