package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/strata/strata/mmapgraph"
)

func verifyCommand(j *job) *cobra.Command {
	return &cobra.Command{
		Use:   "verify G.csr",
		Short: "Check a graph file for damage",
		Long: `Verify checks every checksum and invariant of a .csr file, symmetry included.
It exits with 0 if the file is sound, and otherwise says what is damaged.`,
		Example: `  strata verify graph.csr`,
		Args:    operands("G.csr"),
		RunE: j.action(func(ctx context.Context, args []string) error {
			if args[0] == standard {
				return misusef("verify cannot read standard input; name a .csr file")
			}
			if err := mmapgraph.Verify(ctx, args[0]); err != nil {
				return err
			}
			j.summarize("%s is sound", args[0])
			return nil
		}),
	}
}
