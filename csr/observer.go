package csr

import (
	"context"
	"time"

	"github.com/strata/strata/internal/progress"
)

// An Observer hears what a long call in any package of this module is doing.
// Any field may be nil. Calls come from several goroutines but never overlap,
// and should return quickly.
type Observer struct {
	// Progress reports that a stage has done so many units of work, out of
	// total, which is 0 if unknown.
	Progress func(stage string, done, total int64)
	// Finished reports the end of a stage. A stage may run more than once.
	Finished func(stage string, elapsed time.Duration)
	// Notice reports a guess or a surprise, in a sentence for a person.
	Notice func(text string)
	// Result reports a setting that was chosen or a figure that was found.
	Result func(key string, value any)
}

// WithObserver returns a context under which calls report to o.
func WithObserver(ctx context.Context, o Observer) context.Context {
	return progress.With(ctx, progress.Observer(o))
}
