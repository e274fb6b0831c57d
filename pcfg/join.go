package pcfg

import (
	"cmp"
	"slices"

	"github.com/latparse/latparse/treebank"
)

// A choice is one parse for each part so far, as a list from the last part back.
type choice struct {
	parse   *Parse
	earlier *choice
	score   float64
}

// joinResults makes one result, with the k best trees, of a long post's parts.
func joinResults(parts []*Result, k int) *Result {
	k = max(1, k)
	joined, choices := &Result{Status: OK}, []*choice{{}}
	for _, part := range parts {
		joined.Status = worse(joined.Status, part.Status)
		joined.MiddleItems += part.MiddleItems
		joined.LastItems += part.LastItems
		var longer []*choice
		for i, earlier := range choices {
			// The pair (i, j) is beaten by (i+1)(j+1)-1 others.
			for j := range min(len(part.Parses), k/(i+1)) {
				longer = append(longer, &choice{&part.Parses[j], earlier, earlier.score + part.Parses[j].Score})
			}
		}
		slices.SortStableFunc(longer, func(a, b *choice) int { return cmp.Compare(b.score, a.score) })
		choices = longer[:min(k, len(longer))]
	}
	for _, c := range choices {
		joined.Parses = append(joined.Parses, c.join())
	}
	return joined
}

func (c *choice) join() Parse {
	joined := Parse{Score: c.score}
	var parses []*Parse
	for ; c.parse != nil; c = c.earlier {
		parses = append(parses, c.parse)
	}
	var sentences []*treebank.Tree
	for _, parse := range slices.Backward(parses) {
		sentences = append(sentences, parse.Tree.Children...)
		joined.Edges = append(joined.Edges, parse.Edges...)
		joined.LogProb += parse.LogProb
	}
	joined.Tree = &treebank.Tree{Label: treebank.Root, Children: []*treebank.Tree{treebank.Join(sentences)}}
	return joined
}
