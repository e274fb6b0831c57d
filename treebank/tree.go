// Package treebank reads, writes and transforms Penn constituency trees.
package treebank

// Root is the label of the top node in every tree that this project makes.
const Root = "ROOT"

// A Tree is a phrase with children, or a leaf: a part-of-speech tag over a word.
type Tree struct {
	Label string
	// Word is a leaf's own text: "(" and not "-LRB-".
	Word     string
	Children []*Tree
}

// IsLeaf reports whether t is a tag over a word.
func (t *Tree) IsLeaf() bool { return t.Word != "" }

// Leaves returns the leaves of t from left to right.
func (t *Tree) Leaves() []*Tree { return t.appendLeaves(make([]*Tree, 0, t.countLeaves())) }

func (t *Tree) countLeaves() (count int) {
	if t.IsLeaf() {
		return 1
	}
	for _, child := range t.Children {
		count += child.countLeaves()
	}
	return count
}

func (t *Tree) appendLeaves(leaves []*Tree) []*Tree {
	if t.IsLeaf() {
		return append(leaves, t)
	}
	for _, child := range t.Children {
		leaves = child.appendLeaves(leaves)
	}
	return leaves
}

// Words returns the words of t from left to right.
func (t *Tree) Words() []string {
	leaves := t.Leaves()
	words := make([]string, len(leaves))
	for i, leaf := range leaves {
		words[i] = leaf.Word
	}
	return words
}

// Filter returns a copy of t with only the leaves that keep accepts, which it
// sees from left to right. Phrases left empty go too, so the result may be nil.
func (t *Tree) Filter(keep func(leaf *Tree) bool) *Tree {
	if t.IsLeaf() {
		if !keep(t) {
			return nil
		}
		return &Tree{Label: t.Label, Word: t.Word}
	}
	var children []*Tree
	for _, child := range t.Children {
		if kept := child.Filter(keep); kept != nil {
			children = append(children, kept)
		}
	}
	if children == nil {
		return nil
	}
	return &Tree{Label: t.Label, Children: children}
}
