package atomicfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// StartWriteback asks the system to begin storing a range of f, without waiting.
// The disk then works alongside the writer, and the final sync has little to do.
func StartWriteback(f *os.File, offset, size int64) {
	_ = unix.SyncFileRange(int(f.Fd()), offset, size, unix.SYNC_FILE_RANGE_WRITE) // the sync reports failures
}
