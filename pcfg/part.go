package pcfg

import (
	"cmp"
	"slices"

	"github.com/latparse/latparse/internal/kernel"
	"github.com/latparse/latparse/treebank"
)

const (
	// minDetourShare is how probable, against the best path, a path over other
	// states must be to compete under a preset with the network.
	minDetourShare = 0.15
	// maxPartStates bounds the cubic cost of a chart. Beyond it, the least
	// probable states of a part are left out.
	maxPartStates = 160
)

// A word is a lattice edge within a part.
type word struct {
	edge, from, to int
	text, tag      string
	prob           float64
}

// A part is a stretch of a lattice with its states numbered from zero.
type part struct {
	states int
	words  []word // by their two states
	// hasDetours says that some word does not lie beside one of the best path.
	hasDetours bool
	number     []int // scratch: each state's new number
}

// fill takes the edges beside the best path's, from first up to end, and others
// whose best path has at least minShare.
func (p *part) fill(paths *pathFinder, first, end int, minShare float64) {
	edges := paths.lattice.Edges
	start, stop := paths.bestEdge(first).From, paths.bestEdge(end-1).To
	at, _ := slices.BinarySearchFunc(paths.order, start, func(i, state int) int { return edges[i].From - state })
	for ; ; minShare = max(1e-4, 3*minShare) {
		p.words, p.hasDetours = p.words[:0], false
		beside := first
		for _, i := range paths.order[at:] {
			e := &edges[i]
			if e.From >= stop {
				break
			}
			for paths.bestEdge(beside).To <= e.From {
				beside++
			}
			if best := paths.bestEdge(beside); best.From != e.From || best.To != e.To {
				if e.To > stop || paths.share(e) <= minShare {
					continue
				}
				p.hasDetours = true
			}
			p.words = append(p.words, word{i, e.From - start, e.To - start, e.Word, e.Tag, e.Prob})
		}
		if p.renumber(stop - start + 1); p.states <= maxPartStates {
			break
		}
	}
	for i := range p.words {
		p.words[i].text = treebank.Unescape(p.words[i].text)
	}
}

// renumber closes the gaps that unused states leave.
func (p *part) renumber(states int) {
	p.number = kernel.Zeros(p.number, states)
	for _, w := range p.words {
		p.number[w.from], p.number[w.to] = 1, 1
	}
	p.states = 0
	for state, used := range p.number {
		p.number[state] = p.states
		p.states += used
	}
	for i, w := range p.words {
		p.words[i].from, p.words[i].to = p.number[w.from], p.number[w.to]
	}
}

// keepStatesOf leaves only the words that lie beside those of a path.
func (p *part) keepStatesOf(path []int) {
	next := kernel.Zeros(p.number, p.states)
	for _, w := range p.words {
		if slices.Contains(path, w.edge) {
			next[w.from] = w.to
		}
	}
	p.words = slices.DeleteFunc(p.words, func(w word) bool { return next[w.from] != w.to })
	p.renumber(p.states)
}

// parallelWords yields each run of words that join the same two states.
func (p *part) parallelWords(yield func([]word) bool) {
	for rest := p.words; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].from == rest[0].from && rest[n].to == rest[0].to {
			n++
		}
		if !yield(rest[:n]) {
			return
		}
		rest = rest[n:]
	}
}

func totalProb(words []word) (total float64) {
	for _, w := range words {
		total += w.prob
	}
	return total
}

func likeliest(words []word) word {
	return slices.MaxFunc(words, func(a, b word) int { return cmp.Compare(a.prob, b.prob) })
}
