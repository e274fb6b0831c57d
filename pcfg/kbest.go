package pcfg

import (
	"cmp"
	"slices"

	"github.com/emirpasic/gods/trees/binaryheap"
)

// kBest ranks each node's derivations on demand (Huang and Chiang 2005, algorithm 3).
type kBest struct {
	forest  *forest
	best    []derivation
	found   map[int32][]derivation
	agendas map[int32]*binaryheap.Heap
}

func newKBest(f *forest, best []derivation) *kBest {
	return &kBest{f, best, map[int32][]derivation{}, map[int32]*binaryheap.Heap{}}
}

func compareDerivations(a, b any) int {
	p, _ := a.(derivation)
	q, _ := b.(derivation)
	return cmp.Or(cmp.Compare(q.score, p.score), cmp.Compare(p.edge, q.edge), slices.Compare(p.ranks[:], q.ranks[:]))
}

// has finds a node's derivation of the given rank, and reports whether there is one.
func (k *kBest) has(n, rank int32) bool {
	if k.found[n] == nil {
		k.agendas[n], k.found[n] = binaryheap.NewWith(compareDerivations), []derivation{k.best[n]}
		for e := k.forest.nodes[n].first; e < k.forest.nodes[n].end; e++ {
			if e != k.best[n].edge {
				k.offer(n, derivation{edge: e})
			}
		}
	}
	for int(rank) >= len(k.found[n]) {
		if k.agendas[n] == nil {
			return false
		}
		// Raising the left rank only beside the best right child reaches each pair once.
		last := k.found[n][len(k.found[n])-1]
		k.offer(n, derivation{edge: last.edge, ranks: [2]int32{last.ranks[0], last.ranks[1] + 1}})
		if last.ranks[1] == 0 {
			k.offer(n, derivation{edge: last.edge, ranks: [2]int32{last.ranks[0] + 1, 0}})
		}
		next, _ := k.agendas[n].Pop()
		if d, ok := next.(derivation); ok {
			k.found[n] = append(k.found[n], d)
		} else {
			delete(k.agendas, n)
		}
	}
	return true
}

// offer scores d and puts it on the node's agenda, if its children exist.
func (k *kBest) offer(n int32, d derivation) {
	d.score = k.forest.scores[d.edge]
	for i, child := range k.forest.edges[d.edge].children() {
		switch rank := d.ranks[i]; {
		case child == noNode && rank == 0:
		case child == noNode || rank > 0 && !k.has(child, rank):
			return
		case rank == 0:
			d.score += k.best[child].score
		default:
			d.score += k.found[child][rank].score
		}
	}
	k.agendas[n].Push(d)
}
