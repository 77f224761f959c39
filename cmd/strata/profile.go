package main

import (
	"bytes"
	"context"
	"io"
	"runtime"
	"runtime/pprof"

	"github.com/spf13/pflag"
)

// profiles names the files that a job's profiles go to, if any.
type profiles struct{ cpu, memory string }

func (p *profiles) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&p.cpu, "cpuprofile", "", "write a CPU profile to `FILE`, for go tool pprof")
	flags.StringVar(&p.memory, "memprofile", "", "write a profile of allocations to `FILE`, for go tool pprof")
	pathFlag(flags, "cpuprofile", writes)
	pathFlag(flags, "memprofile", writes)
}

// profile runs work, and then writes the profiles that were asked for.
func (j *job) profile(ctx context.Context, work func() error) error {
	var samples bytes.Buffer
	if j.profiles.cpu != "" {
		if err := pprof.StartCPUProfile(&samples); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	err := work()
	if err == nil && j.profiles.cpu != "" {
		pprof.StopCPUProfile()
		err = j.write(ctx, j.profiles.cpu, func(w io.Writer) error {
			_, err := samples.WriteTo(w)
			return err
		})
	}
	if err == nil && j.profiles.memory != "" {
		runtime.GC() // the profile is as of the last collection
		err = j.write(ctx, j.profiles.memory, func(w io.Writer) error { return pprof.Lookup("allocs").WriteTo(w, 0) })
	}
	return err
}
