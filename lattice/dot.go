package lattice

import (
	"fmt"
	"io"
	"strings"
	"unicode"
)

// WriteDot writes l as a Graphviz graph, and marks the edges whose indices are in path.
func (l *Lattice) WriteDot(w io.Writer, path []int) error {
	if err := l.Validate(); err != nil {
		return err
	}
	marks := map[int]string{}
	for _, i := range path {
		marks[i] = `, color="#0b5cad", fontcolor="#0b5cad", penwidth=2.5`
	}
	text := fmt.Appendf(nil, "digraph lattice {\n  rankdir=LR;\n  node [shape=circle];\n  %d [shape=doublecircle];\n", max(l.States-1, 0))
	for i, e := range l.Edges {
		label := e.Word
		if e.Tag != "" {
			label += "/" + e.Tag
		}
		text = fmt.Appendf(text, "  %d -> %d [label=\"%s %.3g\"%s];\n", e.From, e.To, dotText(label), e.Prob, marks[i])
	}
	_, err := w.Write(append(text, "}\n"...))
	return err
}

// dotText also escapes "&", since Graphviz decodes entities in labels.
func dotText(text string) string {
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text))
}
