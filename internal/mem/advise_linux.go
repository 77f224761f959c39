package mem

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Release gives the memory of s back to the system at once, where the garbage
// collector would take its time. The contents of s become unspecified.
func Release[T any](s []T) {
	if b := Bytes(s[:cap(s)]); len(b) >= hugePage {
		advise(b, unix.MADV_DONTNEED)
	}
}

func adviseHuge(b []byte) { advise(b, unix.MADV_HUGEPAGE) }

// advise applies advice to the whole pages inside b. A kernel that refuses
// costs speed or memory only.
func advise(b []byte, advice int) {
	page := os.Getpagesize()
	b = b[int(-uintptr(unsafe.Pointer(&b[0])))&(page-1):]
	_ = unix.Madvise(b[:len(b)&^(page-1)], advice)
}
