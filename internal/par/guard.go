package par

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrFault reports a read of mapped memory that has no file behind it any more.
var ErrFault = errors.New("the graph file was cut short or became unreadable while in use; restore it and run again")

// Guard calls do, and returns a panic or a memory fault in it as an error.
// Every goroutine that reads a mapped graph needs its own Guard, because the
// runtime's panic-on-fault setting is not inherited.
func Guard(do func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = ErrFault
		case Abort:
			err = cause.Err
		default:
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return do()
}

// Abort is a panic value that makes [Guard] return Err. It serves accessors
// that have no error result and meet a damaged file.
type Abort struct{ Err error }
