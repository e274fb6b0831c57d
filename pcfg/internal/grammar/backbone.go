// Package grammar holds a trained latent-annotation grammar: the treebank's
// rules, a lexicon, and their weights at several levels of refinement.
package grammar

import "strings"

// A Symbol is a tag, a phrase label, or the label of a part of a phrase.
type Symbol = int32

// NoSymbol is the right child of a unary rule.
const NoSymbol Symbol = -1

// NoChain is the Chain of a span that no phrase covers.
const NoChain = -1

// A Rule rewrites Parent as one or two children. A whole run of unary rules in
// a tree is one Rule, so the parser applies at most one over a span, and then
// one from the root.
type Rule struct {
	Parent, Left, Right Symbol
	// Chain lists a unary rule's phrases, except below the root.
	Chain int32
}

// A Backbone is a grammar without latent states or weights.
type Backbone struct {
	// Names holds the tags, then the phrases, and last the root.
	Names []string
	Tags  int
	// Rules is sorted by left child and then by right child.
	Rules []Rule
	// Chains lists, commonest first, each run of phrase labels that covers one
	// span, from the top down and joined by spaces: "NP", "S VP".
	Chains []string

	// OwnChain is the chain of a symbol with no unary rule above it.
	OwnChain  []int32
	pairStart []int32
}

// Index builds the look-up tables, once the other fields are set.
func (b *Backbone) Index() {
	chains := make(map[string]int32, len(b.Chains))
	for i, chain := range b.Chains {
		chains[chain] = int32(i)
	}
	b.OwnChain = make([]int32, len(b.Names))
	for symbol, name := range b.Names {
		chain, ok := chains[name]
		if !ok || symbol < b.Tags {
			chain = NoChain
		}
		b.OwnChain[symbol] = chain
	}
	b.pairStart = make([]int32, b.pair(b.Root()+1, NoSymbol)+1)
	for _, rule := range b.Rules {
		b.pairStart[b.pair(rule.Left, rule.Right)+1]++
	}
	for i := 1; i < len(b.pairStart); i++ {
		b.pairStart[i] += b.pairStart[i-1]
	}
}

func (b *Backbone) pair(left, right Symbol) int { return int(left)*(len(b.Names)+1) + int(right) + 1 }

// RulesOver returns the range of Rules with these children.
func (b *Backbone) RulesOver(left, right Symbol) (first, end int32) {
	pair := b.pair(left, right)
	return b.pairStart[pair], b.pairStart[pair+1]
}

// Root returns the start symbol.
func (b *Backbone) Root() Symbol { return Symbol(len(b.Names) - 1) }

// IsTag reports whether symbol is a part of speech.
func (b *Backbone) IsTag(symbol Symbol) bool { return int(symbol) < b.Tags }

// Above returns the labels that a unary rule puts above its child, from the top down.
func (b *Backbone) Above(rule Rule) []string {
	if rule.Chain == NoChain {
		return b.Names[rule.Parent : rule.Parent+1]
	}
	labels := strings.Split(b.Chains[rule.Chain], " ")
	if b.IsTag(rule.Left) {
		return labels
	}
	return labels[:len(labels)-1]
}
