package main

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// stats is the content of the --stats file.
type stats struct {
	Command   string   `json:"command"`
	Arguments []string `json:"arguments"`
	Settings  facts    `json:"settings"`
	Seconds   float64  `json:"seconds"`
	Stages    facts    `json:"stages"` // seconds, summed over a stage's runs
	Results   facts    `json:"results"`
	Notices   []string `json:"notices"`

	start time.Time
}

// newStats starts the clock and notes the settings: the flags that were given,
// and those whose default is a value. A default of zero leaves the choice to
// the library, which reports it among the results.
func newStats(cmd *cobra.Command, args []string) stats {
	s := stats{
		Command:   strings.TrimPrefix(cmd.CommandPath(), cmd.Root().Name()+" "),
		Arguments: append([]string{}, args...),
		Notices:   []string{},
		start:     time.Now(),
	}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Changed || !slices.Contains([]string{"", "0", "false"}, f.DefValue) {
			s.Settings.set(snakeCase(f.Name), typedValue(f))
		}
	})
	s.Settings.set("threads", runtime.GOMAXPROCS(0))
	return s
}

func snakeCase(flag string) string { return strings.ReplaceAll(flag, "-", "_") }

func (s *stats) elapsed() float64 { return time.Since(s.start).Seconds() }

func (s *stats) addStage(name string, elapsed time.Duration) {
	before, _ := s.Stages.get(name).(float64)
	s.Stages.set(name, before+elapsed.Seconds())
}

func (j *job) writeStats(ctx context.Context) error {
	if j.statsPath == "" {
		return nil
	}
	j.stats.Seconds = j.stats.elapsed()
	return j.writeJSON(ctx, j.statsPath, j.stats)
}
