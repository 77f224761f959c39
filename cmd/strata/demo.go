package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// tour is what the demo runs.
var tour = []struct{ comment, command string }{
	{"Make a graph whose communities are known.", "generate lfr --nodes 20000 --min-community 500 --max-community 2000 --mixing 0.3 -o edges.tsv --truth truth.tsv"},
	{"Convert it to a file that opens at once.", "convert edges.tsv -o graph.csr"},
	{"Cluster a dense core by its triangles, and attach the rest.", "cluster graph.csr --method kcoremotif -o motif.tsv"},
	{"Compare with the truth; an nmi of 1 is a perfect match.", "score graph.csr motif.tsv --truth truth.tsv"},
	{"Cluster by the default method, which ends with a refinement.", "cluster graph.csr -o clusters.tsv"},
	{"Compare again.", "score graph.csr clusters.tsv --truth truth.tsv"},
}

func demoCommand(j *job) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Generate, convert, cluster and score a graph, showing each command",
		Long: `Demo generates a graph, converts it, clusters it in two ways and scores both,
showing each command. It works in a temporary folder and leaves nothing behind.`,
		Example: `  strata demo
  strata demo --seed 7`,
		Args: operands(),
	}
	cmd.RunE = j.action(func(ctx context.Context, _ []string) error {
		var shared []string
		if cmd.Flags().Changed("seed") {
			shared = append(shared, "--seed", strconv.FormatUint(j.seed, 10))
		}
		if j.quiet {
			shared = append(shared, "--quiet")
		}
		return inTemporaryFolder(func() error {
			for _, step := range tour {
				args := append(strings.Fields(step.command), shared...)
				if err := j.print(ctx, "# %s\n$ strata %s\n", step.comment, strings.Join(args, " ")); err != nil {
					return err
				}
				if _, err := execute(ctx, args, j.streams); err != nil {
					return err
				}
				if err := j.print(ctx, "\n"); err != nil {
					return err
				}
			}
			return nil
		})
	})
	return cmd
}

// print writes to standard output.
func (j *job) print(ctx context.Context, format string, args ...any) error {
	return j.write(ctx, standard, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, format, args...)
		return err
	})
}

// inTemporaryFolder calls do with a new folder as the working directory, so that
// the commands of the demo are exactly those that it shows.
func inTemporaryFolder(do func() error) error {
	home, err := os.Getwd()
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "strata-demo-")
	if err != nil {
		return fmt.Errorf("cannot make a temporary folder: %w; set TMPDIR to a folder that you may write to", err)
	}
	defer os.RemoveAll(folder)
	if err := os.Chdir(folder); err != nil {
		return err
	}
	return errors.Join(do(), os.Chdir(home))
}
