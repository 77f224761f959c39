package table

import (
	"context"
	"io"

	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
)

// A Grouped is a table whose rows come in groups, such as the edges of a node,
// so that no index of the single rows is needed.
type Grouped struct {
	header []string // nil for none
	groups int
	size   func(group int) int             // roughly its rows, and at least 1
	fill   func(r *Row, worker, group int) // adds its rows, and ends each
}

// cellsPerPiece makes a piece a few hundred kilobytes: few system calls, and
// still in cache when it is written.
const cellsPerPiece = 1 << 15

// Write formats the rows on all cores and writes them to w in order.
func (t Grouped) Write(ctx context.Context, w io.Writer, format Format) error {
	stage := progress.Start(ctx, "write table", int64(t.groups))
	defer stage.End()

	if t.header != nil {
		header := Row{format: format}
		for _, name := range t.header {
			header.Text(name)
		}
		header.End()
		if _, err := w.Write(header.text); err != nil {
			return err
		}
	}

	type piece struct {
		Row
		lo, hi int
	}
	next, defused := 0, 0
	err := par.Pipeline[piece]{
		Next: func(p *piece, _ int) (bool, error) {
			p.lo = next
			for cells := 0; cells < cellsPerPiece && next < t.groups; next++ {
				cells += t.size(next) * max(1, len(t.header))
			}
			p.hi = next
			return p.lo < p.hi, nil
		},
		Work: func(worker int, p *piece) error {
			// Pieces lie side by side, so the row is built away from them.
			r := Row{format: format, text: p.text[:0]}
			for group := p.lo; group < p.hi; group++ {
				t.fill(&r, worker, group)
			}
			p.Row = r
			return nil
		},
		Commit: func(p *piece) error {
			defused += p.defused
			stage.Add(int64(p.hi - p.lo))
			_, err := w.Write(p.text)
			return err
		},
	}.Run(ctx)
	if err == nil && defused > 0 {
		progress.Noticef(ctx, "ids that a spreadsheet would take for formulas got a leading apostrophe (%d in all); Strata removes it when reading, and TSV output has none", defused)
	}
	return err
}
