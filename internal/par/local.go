package par

import (
	"iter"

	"golang.org/x/sys/cpu"
)

// Local holds one value for each worker. A value is made on first use, so a
// loop over a small graph pays for the scratch of one worker only.
type Local[T any] struct {
	fresh func() T
	slots []localSlot[T]
}

type localSlot[T any] struct {
	value T
	made  bool
	_     cpu.CacheLinePad
}

// NewLocal returns values made by fresh, or zero values if fresh is nil.
func NewLocal[T any](fresh func() T) *Local[T] {
	return &Local[T]{fresh, make([]localSlot[T], Workers())}
}

// Get returns the worker's value.
func (l *Local[T]) Get(worker int) *T {
	slot := &l.slots[worker]
	if !slot.made {
		slot.made = true
		if l.fresh != nil {
			slot.value = l.fresh()
		}
	}
	return &slot.value
}

// All yields the values made so far. Which worker ran which task differs from
// run to run, so combine them only in ways that ignore order.
func (l *Local[T]) All() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for i := range l.slots {
			if l.slots[i].made && !yield(&l.slots[i].value) {
				return
			}
		}
	}
}
