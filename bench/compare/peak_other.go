//go:build !unix

package main

import "os"

// peakMemory returns 0, because this system keeps no figure for an ended process.
func peakMemory(*os.ProcessState) int64 { return 0 }
