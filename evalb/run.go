package evalb

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
)

// A File is a stream of trees, and the name that messages give it.
type File struct {
	Name string
	io.Reader
}

// Options control Run.
type Options struct {
	Params Params
	// Strict gives the measure of the function Strict, and reads trees that span
	// lines. Of the Params it heeds only CutoffLength and Debug.
	Strict bool
	// ByLabel and ByLength add tables after the summary.
	ByLabel, ByLength bool
	// JSON writes one object in place of EVALB's layout.
	JSON bool
	// Warn, if not nil, gets each message about the input.
	Warn func(message string)
}

// Run scores the trees of test against those of gold and writes EVALB's report.
// It holds one pair of trees at a time. Where EVALB would give up, Run writes the
// rows so far and returns an error.
func Run(ctx context.Context, out io.Writer, gold, test File, options Options) error {
	if options.Warn == nil {
		options.Warn = func(string) {}
	}
	var pairs scorer = newLineScorer(gold, test, options)
	if options.Strict {
		pairs = newTreeScorer(gold, test, options.Warn)
	}
	// A failed write sticks to the buffer, so only Flush need report it.
	buffer := bufio.NewWriter(out)
	var r report = &textReport{out: buffer, options: options}
	if options.JSON {
		r = &jsonReport{out: buffer, options: options}
	}
	sums := newTotals(options)
	r.begin()
	if err := scoreAll(ctx, pairs, r, sums); err != nil {
		// The first failure is the one to report.
		return cmp.Or(err, r.abandon(err), buffer.Flush())
	}
	if err := cmp.Or(r.end(sums), buffer.Flush()); err != nil {
		return err
	}
	if failed := sums.all.errors + sums.all.skips; failed > 0 && options.Strict {
		options.Warn(fmt.Sprintf("%d of %d sentences have no tree, or one with another number of leaves: each costs all its gold brackets", failed, sums.all.pairs))
	} else if failed > 0 {
		options.Warn(fmt.Sprintf("%d of %d sentences were left out of the totals (%d errors, %d skipped); --strict counts every sentence",
			failed, sums.all.pairs, sums.all.errors, sums.all.skips))
	}
	return nil
}

// A scorer gives the outcome of each pair in turn, and then io.EOF.
type scorer interface{ next() (outcome, error) }

type report interface {
	begin()
	row(id int, o outcome) error
	end(sums *totals) error
	// abandon replaces end where the run stops early.
	abandon(cause error) error
}

func scoreAll(ctx context.Context, pairs scorer, r report, sums *totals) error {
	for ctx.Err() == nil {
		o, err := pairs.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		sums.add(o)
		if err := r.row(sums.all.pairs, o); err != nil {
			return err
		}
	}
	return ctx.Err()
}
