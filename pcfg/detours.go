package pcfg

import (
	"context"
	"slices"
)

const (
	// minDetourShare is how probable, against the best path, a path over other
	// states must be for the grammar to judge it.
	minDetourShare = 0.15
	// The grammar judges a detour with detourContext words on each side. A run
	// of detours shares a window of at most maxDetourWindow words.
	detourContext   = 4
	maxDetourWindow = 20
)

// chooseAmongDetours reroutes the best path wherever the grammar prefers a path
// over other states. It comes before the network, which reads one row of positions.
func (p *parser) chooseAmongDetours(ctx context.Context, s settings) error {
	plain := settings{Options: Options{Beta: s.Beta, Combine: s.Combine}, grammars: 1, minDetourShare: minDetourShare, beam: beam{tags: 0.01, edges: 0.01}}
	for done := 0; done < len(p.paths.best) && ctx.Err() == nil; {
		first, end := p.paths.nextDetourWindow(done)
		if first == end {
			break
		}
		chosen := p.parsePart(plain, first, end).Parses[0].Edges
		p.paths.best, done = slices.Replace(p.paths.best, first, end, chosen...), first+len(chosen)
	}
	return ctx.Err()
}

// nextDetourWindow returns the next stretch of the best path, from position
// done on, that has a probable detour. It is empty if there is none.
func (f *pathFinder) nextDetourWindow(done int) (first, end int) {
	f.eachEdge(done, len(f.best), func(edge, position int, detour bool) bool {
		if end > 0 && position >= end {
			return false
		}
		if e := &f.lattice.Edges[edge]; detour && f.share(e) > minDetourShare {
			if end == 0 {
				first = max(done, position-detourContext)
			}
			for position+1 < len(f.best) && f.bestEdge(position).To < e.To {
				position++
			}
			end = max(end, min(position+1+detourContext, first+maxDetourWindow, len(f.best)))
		}
		return true
	})
	return first, end
}
