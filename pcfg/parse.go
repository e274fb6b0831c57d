package pcfg

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/latparse/latparse/lattice"
	"github.com/latparse/latparse/pcfg/internal/grammar"
	"github.com/latparse/latparse/pcfg/internal/network"
	"github.com/latparse/latparse/treebank"
)

// Status says which fallback, if any, gave a tree.
type Status string

// The statuses, from best to worst.
const (
	OK      Status = "ok"
	Widened Status = "widened" // found only with a wider beam
	Coarse  Status = "coarse"  // found only by the grammar without latent states
	Flat    Status = "flat"    // the grammar has no tree, so the tagged words lie under X
)

func worse(a, b Status) Status {
	order := []Status{OK, Widened, Coarse, Flat}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

// A Parse is a tree over one path of a lattice.
type Parse struct {
	// Tree has a ROOT node, and the path's words as its leaves.
	Tree *treebank.Tree
	// Edges gives each leaf's index in the lattice's edges.
	Edges []int
	// LogProb is the natural log of the tree's probability among the trees
	// that survived pruning, summed over latent states. It is finite.
	LogProb float64
	// Score is what decoding maximises: the sum of the log posteriors of the
	// tree's anchored rules, averaged over the grammars.
	Score float64
}

// A Result is what Parse found.
type Result struct {
	// Parses holds one or more distinct trees, by falling Score.
	Parses []Parse
	Status Status
	// MiddleItems and LastItems count the labelled spans that were alive at
	// the middle and at the last level of pruning.
	MiddleItems, LastItems int
}

// A parser is the reusable memory of one call of Parse.
type parser struct {
	*Grammar
	paths   pathFinder
	part    part
	lexical lexicalScorer
	choices []network.Choice
	scorer  network.Scorer
	spans   spanPruner
	coarse  unsplitChart
	builder forestBuilder
	forest  forest
	trees   treeBuilder
}

// Parse returns the best trees over l. Any lattice with a path gets a tree, so
// it fails only for bad input or options, or when ctx ends.
func (g *Grammar) Parse(ctx context.Context, l *lattice.Lattice, options Options) (*Result, error) {
	s, err := g.settings(options)
	if err != nil {
		return nil, err
	}
	return g.parse(ctx, l, s)
}

func (g *Grammar) parse(ctx context.Context, l *lattice.Lattice, s settings) (*Result, error) {
	if err := g.validate(l); err != nil {
		return nil, err
	}
	p, _ := g.parsers.Get().(*parser)
	defer g.parsers.Put(p)
	if !p.paths.find(l) {
		return nil, errors.New("the lattice has no path from its first state to its last")
	}
	if s.network {
		if err := p.chooseAmongDetours(ctx, s); err != nil {
			return nil, err
		}
	}
	var results []*Result
	for first := 0; first < len(p.paths.best); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		end := p.paths.partEnd(first)
		result := p.parsePart(s, first, end)
		if first == 0 && end == len(p.paths.best) {
			return result, nil
		}
		results, first = append(results, result), end
	}
	return joinResults(results, s.KBest), nil
}

func (g *Grammar) validate(l *lattice.Lattice) error {
	if len(l.Edges) == 0 {
		return errors.New("the lattice has no words")
	}
	for _, edge := range l.Edges {
		if edge.Tag != "" && g.tag(edge.Tag) == grammar.NoSymbol {
			return fmt.Errorf("the word %q has the tag %q, which the grammar does not know", edge.Word, edge.Tag)
		}
	}
	return l.Validate()
}

func (g *Grammar) tag(name string) grammar.Symbol {
	return grammar.Symbol(slices.Index(g.model.Names[:g.model.Tags], treebank.Escape(name)))
}

// maxFallbackWords is the longest part that goes to the grammar alone when the
// network's beam has no tree. A longer one is halved, which is far quicker.
const maxFallbackWords = 24

// parsePart parses the stretch of the lattice beside the best path's edges from first up to end.
func (p *parser) parsePart(s settings, first, end int) *Result {
	result := &Result{Status: OK}
	p.part.fill(&p.paths, first, end, s.minDetourShare)
	if s.tagger {
		p.runNetwork()
	}
	if p.search(s, result) {
		if s.KBest > 1 {
			p.addRunnersUp(s, result)
		}
		return result
	}
	wide := s
	result.Status, wide.beam = Widened, s.widened()
	if p.search(wide, result) {
		return result
	}
	if s.network && end-first > maxFallbackWords {
		middle := (first + end) / 2
		result = joinResults([]*Result{p.parsePart(s, first, middle), p.parsePart(s, middle, end)}, s.KBest)
		result.Status = worse(result.Status, Widened)
		return result
	}
	if s.network {
		if s.network, s.tagger, s.beam = false, false, plainBeam(); p.search(s, result) {
			return result
		}
	}
	result.Status, s.grammars, s.tags, s.edges = Coarse, 0, 0, lastResortEdges
	if p.search(s, result) {
		return result
	}
	p.part.fill(&p.paths, first, end, noDetours)
	return &Result{Status: Flat, Parses: []Parse{p.flatParse()}}
}

func (p *parser) runNetwork() {
	p.scorer.Begin(p.net, p.part.states-1)
	for words := range p.part.parallelWords {
		p.choices = p.choices[:0]
		for _, w := range words {
			p.choices = append(p.choices, network.Choice{Word: w.text, Weight: float32(w.prob)})
		}
		network.Temper(p.choices)
		for _, choice := range p.choices {
			p.scorer.Add(words[0].from, choice)
		}
	}
	p.scorer.Encode()
	p.spans.score(&p.scorer, p.part.states)
}

// lastResortEdges keeps the forest of the unsplit grammar within memory: the
// posteriors over n words sum to about 2n.
const lastResortEdges = 1e-5

// addRunnersUp looks for more trees in a wider beam. The best tree stays the
// one that a call for a single tree gives.
func (p *parser) addRunnersUp(s settings, result *Result) {
	var wide Result
	if s.beam = s.widened(); !p.search(s, &wide) {
		return
	}
	best := result.Parses[0]
	bestText := best.Tree.String()
	others := slices.DeleteFunc(wide.Parses, func(other Parse) bool {
		if other.Tree.String() != bestText {
			return false
		}
		best = other
		return true
	})
	for i := range others {
		others[i].Score = min(others[i].Score, best.Score)
	}
	result.Parses = append([]Parse{best}, others[:min(len(others), s.KBest-1)]...)
}

// maxNarrowings brings even the widest beam down to its best few trees.
const maxNarrowings = 8

// growForest builds the forest of a beam, and narrows the beam while that is
// too large. Text with no structure, such as one word over and over, gives
// countless trees that score alike.
func (p *parser) growForest(s settings) bool {
	p.scoreTags(s)
	if !s.network && !p.coarse.fill(p.Grammar, p.part.states, p.lexical.items) {
		return false
	}
	for range maxNarrowings {
		if s.network {
			p.spans.prune(&p.scorer, s.spans)
		}
		if p.buildForest(s) {
			return p.addRoot()
		}
		s.spans, s.edges = s.spans*0.6, s.edges*5
	}
	return false
}

// search fills result and reports true if the beam holds a tree. With no
// grammars it decodes from the unsplit level.
func (p *parser) search(s settings, result *Result) bool {
	if !p.growForest(s) {
		return false
	}
	coarse, finals := p.model.Coarse[1:], p.model.Finals[:s.grammars]
	if s.grammars == 0 {
		coarse, finals = nil, p.model.Coarse[:1]
	} else if s.network {
		coarse = nil
	}
	result.MiddleItems = p.forest.items()
	for i, level := range coarse {
		if i == len(coarse)/2 {
			result.MiddleItems = p.forest.items()
		}
		p.forest.computePosteriors(level)
		p.forest.prune(s.edges)
	}
	result.LastItems = p.forest.items()
	p.forest.scoreEdges(finals)
	result.Parses = p.decode(max(1, s.KBest))
	return true
}
