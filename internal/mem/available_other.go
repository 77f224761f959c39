//go:build !linux

package mem

import (
	"runtime"

	"github.com/pbnjay/memory"
)

func systemAvailable() int64 {
	switch total := memory.TotalMemory(); {
	case total == 0:
		return unlimited
	case runtime.GOOS == "windows":
		return int64(memory.FreeMemory())
	default:
		// macOS and the BSDs keep few pages free and give up their caches on
		// demand, so a share of the whole says more than their free count.
		return int64(total / 4 * 3)
	}
}
