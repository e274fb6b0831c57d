package train

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/latparse/latparse/pcfg/internal/grammar"
	"github.com/latparse/latparse/pcfg/internal/network"
	"github.com/latparse/latparse/treebank"
)

// Each epoch shows the network a new copy of the trees, partly as people type.
// These are shares of sentences, for formal ones and for those restyled as posts.
type typing struct{ lowerCase, upperCase, titleCase, unpunctuated, respelt float32 }

func formalTyping() typing { return typing{0.08, 0.03, 0.01, 0.06, 0.3} }
func postTyping() typing   { return typing{0.35, 0.08, 0.04, 0.25, 0.5} }

const (
	postShare = 0.3
	// statusShare of the sentences with an -ing clause also give that as a post.
	statusShare = 0.15
	// The shares of sentences that the network sees as their whole lattice, and as its best sequence.
	latticeShare, bestShare = 0.6, 0.15
	// maxExampleWords leaves out sentences whose spans would take most of an epoch.
	maxExampleWords = 120
)

type exampleMaker struct {
	tags, classes map[string]int32
	respeller
	// restyles is false for a treebank without the labels that posts are given.
	restyles bool
}

func newExampleMaker(b *grammar.Backbone, variants map[string][]string) *exampleMaker {
	m := &exampleMaker{tags: map[string]int32{}, classes: map[string]int32{}, respeller: newRespeller(variants), restyles: true}
	for i, tag := range b.Names[:b.Tags] {
		m.tags[tag] = int32(i)
	}
	for i, chain := range b.Chains {
		m.classes[chain] = network.Class(int32(i))
	}
	for _, label := range postLabels() {
		m.restyles = m.restyles && slices.Contains(b.Names, label)
	}
	return m
}

// A draft is an example whose words the normaliser has yet to read.
type draft struct {
	network.Example
	words []string
	view  view
}

func (r *run) examples(ctx context.Context, drafts []*draft) ([]*network.Example, error) {
	examples := make([]*network.Example, len(drafts))
	return examples, onEveryCore(ctx, len(drafts), func(i int) (err error) {
		d := drafts[i]
		d.Positions, err = r.positions(d.words, d.view)
		examples[i] = &d.Example
		return err
	})
}

func (m *exampleMaker) drafts(trees []*treebank.Tree, random *rand.Rand) (drafts []*draft) {
	add := func(tree *treebank.Tree, style typing) {
		if d := m.draft(tree, style, random); len(d.words) <= maxExampleWords {
			drafts = append(drafts, d)
		}
	}
	var sentences []*treebank.Tree
	for _, tree := range trees {
		if m.restyles && fitsPost(tree) && random.Float32() < postShare {
			sentences = append(sentences, tree.Children[0])
		} else {
			add(tree, formalTyping())
		}
		if m.restyles && random.Float32() < statusShare {
			sentences = appendStatus(sentences, tree)
		}
	}
	shuffle(sentences, random)
	for len(sentences) > 0 {
		n := min(len(sentences), pick(random, 1, 1, 1, 2, 2, 2, 3))
		add(makePost(sentences[:n], random), postTyping())
		sentences = sentences[n:]
	}
	return drafts
}

func (m *exampleMaker) draft(tree *treebank.Tree, style typing, random *rand.Rand) *draft {
	if random.Float32() < style.unpunctuated {
		tree = withoutPunctuation(tree)
	}
	d := &draft{words: tree.Words()}
	m.addSpans(&d.Example, grammar.Binarize(tree).Children[0])
	if random.Float32() < style.respelt {
		d.words = m.noisyWords(tree.Leaves(), random)
	}
	recase := style.casing(random)
	for i, word := range d.words {
		d.words[i] = recase(word)
	}
	switch draw := random.Float32(); {
	case draw < latticeShare:
		d.view = wholeLattice
	case draw < latticeShare+bestShare:
		d.view = bestSequence
	}
	return d
}

func (m *exampleMaker) addSpans(example *network.Example, top *treebank.Tree) {
	first := int32(len(example.Tags))
	chain, bottom := grammar.UnaryRun(top)
	if bottom.IsLeaf() {
		example.Tags = append(example.Tags, m.tags[bottom.Label])
	}
	for _, child := range bottom.Children {
		m.addSpans(example, child)
	}
	if chain != "" {
		class, known := m.classes[chain]
		if !known {
			class = network.Classes - 1
		}
		example.Spans = append(example.Spans, network.Span{First: first, End: int32(len(example.Tags)), Class: class})
	}
}

func (t typing) casing(random *rand.Rand) func(string) string {
	switch draw := random.Float32(); {
	case draw < t.lowerCase:
		return strings.ToLower
	case draw < t.lowerCase+t.upperCase:
		return strings.ToUpper
	case draw < t.lowerCase+t.upperCase+t.titleCase:
		return capitalize
	}
	return func(word string) string { return word }
}

func capitalize(word string) string {
	if word[0] < 'a' || word[0] > 'z' || word == "n't" {
		return word
	}
	return strings.ToUpper(word[:1]) + word[1:]
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }
