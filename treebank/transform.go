package treebank

import "strings"

// Clean returns a copy of t under a ROOT node, without traces, function tags or
// indices. It returns nil if t has no words.
func Clean(t *Tree) *Tree {
	t = t.Filter(func(leaf *Tree) bool { return leaf.Label != "-NONE-" })
	if t == nil {
		return nil
	}
	stripFunctionTags(t)
	for isWrapper(t) && len(t.Children) == 1 && isWrapper(t.Children[0]) {
		t = t.Children[0]
	}
	if !isWrapper(t) {
		return &Tree{Label: Root, Children: []*Tree{t}}
	}
	t.Label = Root
	return t
}

func isWrapper(t *Tree) bool {
	return !t.IsLeaf() && (t.Label == "" || t.Label == "TOP" || t.Label == Root)
}

func stripFunctionTags(t *Tree) {
	if cut := strings.IndexAny(t.Label, "-="); cut > 0 {
		t.Label = t.Label[:cut]
	}
	for _, child := range t.Children {
		stripFunctionTags(child)
	}
}

// partialMark begins the label of a node that Binarize adds.
const partialMark = "@"

// Binarize returns a copy of t in which no node has more than two children.
// (A b c d) becomes (A (@A b c) d).
func Binarize(t *Tree) *Tree {
	out := &Tree{Label: t.Label, Word: t.Word}
	for _, child := range t.Children {
		if len(out.Children) == 2 {
			out.Children = []*Tree{{Label: partialMark + t.Label, Children: out.Children}}
		}
		out.Children = append(out.Children, Binarize(child))
	}
	return out
}

// Unbinarize undoes Binarize.
func Unbinarize(t *Tree) *Tree {
	return &Tree{Label: t.Label, Word: t.Word, Children: appendRealChildren(nil, t)}
}

func appendRealChildren(children []*Tree, t *Tree) []*Tree {
	for _, child := range t.Children {
		if !child.IsLeaf() && strings.HasPrefix(child.Label, partialMark) {
			children = appendRealChildren(children, child)
		} else {
			children = append(children, Unbinarize(child))
		}
	}
	return children
}

// Join puts sentences, given without their roots, under one node as the MASC
// tweets do: S over clauses, FRAG over other phrases, and UCP over a mixture.
// A sentence's closing mark moves up to stand between it and the next.
func Join(sentences []*Tree) *Tree {
	if len(sentences) == 1 {
		return sentences[0]
	}
	joined, clauses := &Tree{}, 0
	for _, sentence := range sentences {
		if strings.HasPrefix(sentence.Label, "S") && !sentence.IsLeaf() {
			clauses++
		}
		last := len(sentence.Children) - 1
		if last < 1 || sentence.Children[last].Label != "." {
			joined.Children = append(joined.Children, sentence)
			continue
		}
		body := &Tree{Label: sentence.Label, Children: sentence.Children[:last:last]}
		if last == 1 && body.Children[0].Label == body.Label {
			body = body.Children[0]
		}
		joined.Children = append(joined.Children, body, sentence.Children[last])
	}
	switch clauses {
	case len(sentences):
		joined.Label = "S"
	case 0:
		joined.Label = "FRAG"
	default:
		joined.Label = "UCP"
	}
	return joined
}
