// Papers repeats the experiments of the papers that Strata implements, and prints
// Markdown tables with the published figures in brackets beside its own:
//
//	go run ./bench/papers FOLDER
//	go run ./bench/papers -tables kcommunity,alphabeta FOLDER
//
// Graphs are found anywhere under the folder, by the file names that DIMACS10,
// SNAP and Facebook100 give them. An LFR graph is a network.dat beside a
// community.dat. A graph that is missing is skipped with a notice.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
)

// An experiment makes the tables of one paper.
type experiment struct {
	name   string
	tables []tableMaker
}

type tableMaker func(context.Context, *lab) (*table, error)

var experiments = []experiment{
	{"kcommunity", []tableMaker{kCommunityMeasures, kCommunityVariants, footballCounts}},
	{"alphabeta", []tableMaker{alphaBetaCounts}},
	{"motifs", []tableMaker{motifCensus, sweepCuts}},
	{"corecluster", []tableMaker{generatedLFR, storedLFR, facebookConductance}},
	{"kcoremotif", []tableMaker{kCoreMotifBaselines, kCoreMotifShares}},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "papers:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out, log io.Writer) error {
	l, chosen, err := parse(args, log)
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(out, "Published figures are in brackets. Times are of one run on %d threads, without loading. Weights are ignored.\n", runtime.GOMAXPROCS(0)); err != nil {
		return err
	}
	for _, e := range chosen {
		for _, measure := range e.tables {
			t, err := measure(ctx, l)
			if err != nil {
				return fmt.Errorf("%s: %w", e.name, err)
			}
			if _, err := io.WriteString(out, t.markdown()); err != nil {
				return err
			}
		}
	}
	return nil
}

func parse(args []string, log io.Writer) (*lab, []experiment, error) {
	var names []string
	for _, e := range experiments {
		names = append(names, e.name)
	}
	l := &lab{log: log}
	flags := flag.NewFlagSet("papers", flag.ContinueOnError)
	flags.SetOutput(log)
	tables := flags.String("tables", strings.Join(names, ","), "comma-separated `names` of the experiments to run")
	flags.IntVar(&l.seeds, "seeds", 5, "take medians over `N` seeds on LFR graphs")
	flags.IntVar(&l.maxNodes, "lfr-nodes", slices.Max(lfrSizes), "generate LFR graphs of up to `N` nodes")
	if err := flags.Parse(args); err != nil {
		return nil, nil, err
	}
	if flags.NArg() != 1 {
		return nil, nil, errors.New("name one folder of graphs, after any flags")
	}
	if l.seeds < 1 {
		return nil, nil, errors.New("-seeds must be at least 1")
	}
	var chosen []experiment
	for name := range strings.SplitSeq(*tables, ",") {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, nil, fmt.Errorf("no table is called %q; choose among %s", name, strings.Join(names, ", "))
		}
		chosen = append(chosen, experiments[i])
	}
	return l, chosen, l.index(flags.Arg(0))
}
