package evalb

import (
	"slices"
	"strings"
)

// A sentence is a tree laid flat: all its terminals, and its phrases over them
// in order of opening.
type sentence struct {
	terminals []terminal
	phrases   []bracket
}

type terminal struct {
	tag, word string
	deleted   bool
}

// A span is a half-open range of words.
type span struct{ start, end int }

// unclosed is the end of a bracket that a damaged line leaves open. Such a
// bracket counts, but matches no closed one and crosses none.
const unclosed = -1

type bracket struct {
	span
	label             string
	matched, crossing bool
}

// A side is what counts of one tree: the words that were not deleted, and the
// brackets over them.
type side struct {
	words    []terminal
	brackets []bracket
}

func (p *Params) reduce(s sentence) side {
	kept := side{words: make([]terminal, 0, len(s.terminals)), brackets: make([]bracket, 0, len(s.phrases))}
	position := make([]int, len(s.terminals)+1)
	for i, t := range s.terminals {
		if !t.deleted {
			kept.words = append(kept.words, t)
		}
		position[i+1] = len(kept.words)
	}
	for _, b := range s.phrases {
		if b.start = position[b.start]; b.end != unclosed {
			b.end = position[b.end]
		}
		if cut := strings.IndexAny(b.label, "-="); cut >= 0 {
			b.label = b.label[:cut]
		}
		if b.start != b.end && !p.deletesPhrase(b.label) {
			kept.brackets = append(kept.brackets, b)
		}
	}
	return kept
}

// count scores two sides with the same number of words, and marks their brackets.
func (p *Params) count(gold, test side) Counts {
	c := Counts{Sentences: 1, Gold: len(gold.brackets), Test: len(test.brackets), Words: len(gold.words)}
	c.Matched = p.match(gold.brackets, test.brackets)
	c.Crossing = markCrossing(gold.brackets, test.brackets, len(gold.words))
	for i, word := range gold.words {
		c.CorrectTags += one(equivalent(word.tag, test.words[i].tag, p.EqualLabels))
	}
	c.Exact = one(c.Matched == max(c.Gold, c.Test))
	c.NoCrossing, c.FewCrossing = one(c.Crossing == 0), one(c.Crossing <= 2)
	return c
}

// match lets each gold bracket claim the first free test bracket that agrees with it.
func (p *Params) match(gold, test []bracket) (matched int) {
	free := make(map[span][]int, len(test))
	for i, b := range test {
		free[b.span] = append(free[b.span], i)
	}
	for i, g := range gold {
		rivals := free[g.span]
		k := slices.IndexFunc(rivals, func(j int) bool { return !p.Labeled || equivalent(g.label, test[j].label, p.EqualLabels) })
		if k < 0 {
			continue
		}
		gold[i].matched, test[rivals[k]].matched = true, true
		copy(rivals[1:], rivals[:k])
		free[g.span] = rivals[1:]
		matched++
	}
	return matched
}

// markCrossing takes linear time. Gold brackets nest, so a test bracket crosses
// one of them if and only if it crosses the innermost one around its start or its end.
func markCrossing(gold, test []bracket, words int) (crossing int) {
	innermost := make([]span, words+1)
	open := []span{{0, words}}
	for at := 1; at < words; at++ {
		for ; len(gold) > 0 && gold[0].start < at; gold = gold[1:] {
			open = append(open, gold[0].span)
		}
		for open[len(open)-1].end <= at {
			open = open[:len(open)-1]
		}
		innermost[at] = open[len(open)-1]
	}
	innermost[0], innermost[words] = span{0, words}, span{0, words}
	for i, b := range test {
		test[i].crossing = b.end != unclosed && (innermost[b.start].end < b.end || innermost[b.end].start > b.start)
		crossing += one(test[i].crossing)
	}
	return crossing
}
