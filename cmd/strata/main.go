// Strata finds the communities of very large graphs on one workstation.
//
// Run "strata help" for the commands, or "strata demo" to watch them work.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"
)

const (
	exitFailure     = 1
	exitMisuse      = 2
	exitInterrupted = 130
)

// grace is how long an interrupted command has to clean up. It runs out only if
// the command is stuck in a system call, such as a write to a full pipe.
const grace = 800 * time.Millisecond

// streams are the standard input, output and error of a command.
type streams struct {
	in       io.Reader
	out, err io.Writer
}

func main() {
	// Dying of SIGPIPE would leave temporary files; writes fail instead.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(grace)
		os.Exit(exitInterrupted)
	})
	os.Exit(run(ctx, os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr}))
}

// run carries out a command line and returns its exit code.
func run(ctx context.Context, args []string, std streams) int {
	cmd, err := execute(ctx, args, std)
	var failed failure
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(std.err, "strata: interrupted")
		return exitInterrupted
	case errors.As(err, &failed) && !errors.As(err, new(misuse)):
		fmt.Fprintln(std.err, "strata:", err)
		return exitFailure
	default:
		fmt.Fprintf(std.err, "strata: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
		return exitMisuse
	}
}

// A failure is an error in the work of a command. An error from before the work
// began is cobra's verdict on the command line, and so a misuse.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// A misuse is a mistake in the command line that the command itself found.
type misuse struct{ error }

func misusef(format string, args ...any) error { return misuse{fmt.Errorf(format, args...)} }
