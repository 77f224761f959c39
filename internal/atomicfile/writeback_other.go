//go:build !linux

package atomicfile

import "os"

// StartWriteback is a hint that this system does not take.
func StartWriteback(*os.File, int64, int64) {}
