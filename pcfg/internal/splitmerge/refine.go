package splitmerge

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/latparse/latparse/pcfg/internal/grammar"
)

// splitNoise breaks the symmetry between twin states. Much more than the usual
// 1% saves the iterations that EM would spend leaving the plateau.
const splitNoise = 0.3

// eachValue pairs every value of a finer level with the value of a coarser
// level that it falls under. coarser maps each symbol's states.
func (t *Trainer) eachValue(fine, coarse *Counts, coarser [][]int, visit func(fine, coarse *float32)) {
	for i, rule := range t.model.Rules {
		rights := []int{0}
		if rule.Right != grammar.NoSymbol {
			rights = coarser[rule.Right]
		}
		for a, coarseA := range coarser[rule.Parent] {
			fineRow, coarseRow := row(fine.Values, fine.Blocks[i], a), row(coarse.Values, coarse.Blocks[i], coarseA)
			for b, coarseB := range coarser[rule.Left] {
				for c, coarseC := range rights {
					visit(&fineRow[b*len(rights)+c], &coarseRow[coarseB*int(coarse.Blocks[i].Right)+coarseC])
				}
			}
		}
	}
	for i, tag := range t.model.Lexicon.EntryTags {
		for a, coarseA := range coarser[tag] {
			visit(&fine.Values[int(fine.EntryAt[i])+a], &coarse.Values[int(coarse.EntryAt[i])+coarseA])
		}
	}
}

// split doubles every state but the root's. States 2a and 2a+1 come from a.
func (t *Trainer) split(c *Counts, random *rand.Rand) *Counts {
	states, coarser := slices.Clone(c.States), make([][]int, len(c.States))
	for symbol := range states {
		if symbol != int(t.model.Root()) {
			states[symbol] *= 2
		}
		for a := range int(states[symbol]) {
			coarser[symbol] = append(coarser[symbol], a/2)
		}
	}
	fine := t.NewCounts(states)
	t.eachValue(fine, c, coarser, func(fine, coarse *float32) { *fine = *coarse * (1 + splitNoise*(2*random.Float32()-1)) })
	// A binary rule's count has gone to twice as many values as a unary rule's.
	for i, block := range fine.Blocks {
		if t.model.Rules[i].Right != grammar.NoSymbol {
			for j := range block.Size() {
				fine.Values[int(block.At)+j] /= 2
			}
		}
	}
	return fine
}

// twins names the two states that one split made: 2·Pair and 2·Pair+1.
type twins struct {
	symbol, pair int
	loss         float64
}

// mergeLosses estimates what undoing each split costs in log likelihood, as if
// it were undone at one node at a time (Petrov et al. 2006):
//
//	loss = -Σ_nodes log(1 - in₁out₁ - in₂out₂ + (p₁in₁ + p₂in₂)(out₁ + out₂)).
func (t *Trainer) mergeLosses(c *Counts, s smoothing) []twins {
	totals := t.stateCounts(c)
	var all []twins
	first := make([]int, len(c.States))
	for symbol, states := range c.States {
		first[symbol] = len(all)
		for pair := range int(states) / 2 {
			all = append(all, twins{symbol: symbol, pair: pair})
		}
	}
	t.eachShard(&c.Layout, t.maximize(c, s), len(all), func(w *worker, steps []grammar.Step) {
		w.computeOutside(steps, false)
		for i, step := range steps {
			in, out, total := w.inside[w.at[i]:], w.outside[w.at[i]:], totals[step.Symbol]
			for a := 0; a+1 < len(total); a += 2 {
				p := total[a] / (total[a] + total[a+1])
				change := (p*in[a]+(1-p)*in[a+1])*(out[a]+out[a+1]) - in[a]*out[a] - in[a+1]*out[a+1]
				w.sums[first[step.Symbol]+a/2] -= float32(math.Log1p(float64(max(change, -0.999999))))
			}
		}
	}, func(w *worker) {
		for i, loss := range w.sums {
			all[i].loss += float64(loss)
		}
		clear(w.sums)
	})
	return all
}

// merge undoes the half of the last splits that gained least.
func (t *Trainer) merge(c *Counts, s smoothing) *Counts {
	all := t.mergeLosses(c, s)
	slices.SortStableFunc(all, func(p, q twins) int { return cmp.Compare(p.loss, q.loss) })
	undone := map[twins]bool{}
	for _, pair := range all[:len(all)/2] {
		undone[twins{symbol: pair.symbol, pair: pair.pair}] = true
	}
	states, coarser := make([]int32, len(c.States)), make([][]int, len(c.States))
	for symbol := range states {
		for a := range int(c.States[symbol]) {
			if a%2 == 0 || !undone[twins{symbol: symbol, pair: a / 2}] {
				states[symbol]++
			}
			coarser[symbol] = append(coarser[symbol], int(states[symbol])-1)
		}
	}
	coarse := t.NewCounts(states)
	t.eachValue(c, coarse, coarser, func(fine, coarse *float32) { *coarse += *fine })
	return coarse
}
