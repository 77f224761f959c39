//go:build !linux

package mem

// Release leaves s to the garbage collector on this system.
func Release[T any](_ []T) {}

func large(size int) []byte { return make([]byte, size) }
