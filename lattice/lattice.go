// Package lattice holds the weighted word graph that a normaliser hands to the
// parser, and its file formats.
package lattice

import (
	"errors"
	"fmt"
)

// Limits on a lattice. They are far above what a post needs, and bound the
// time and memory that one record can take.
const (
	MaxStates = 50_000
	MaxEdges  = 500_000
)

// ErrTooLarge is wrapped by the error for a lattice beyond MaxStates or MaxEdges.
var ErrTooLarge = errors.New("lattice is too large")

// An Edge is one word between two states.
type Edge struct {
	From, To int
	Word     string
	// Prob is in (0, 1]. A candidate of several words has its probability on
	// its first edge and 1 on the others.
	Prob float64
	// Tag, if set, is the only part of speech that the word may take.
	Tag string
}

// A Lattice is an acyclic word graph. Every path starts in state 0 and ends in
// state States-1, and every edge leads to a higher state.
type Lattice struct {
	States int
	Edges  []Edge
}

// FromWords returns the lattice whose only path is words.
func FromWords(words []string) *Lattice {
	l := &Lattice{States: len(words) + 1, Edges: make([]Edge, len(words))}
	for i, word := range words {
		l.Edges[i] = Edge{From: i, To: i + 1, Word: word, Prob: 1}
	}
	return l
}

// Validate reports the first edge or limit that makes l unusable.
func (l *Lattice) Validate() error {
	if l.States > MaxStates || len(l.Edges) > MaxEdges {
		return fmt.Errorf("%w: %d states and %d edges, where the limits are %d and %d",
			ErrTooLarge, l.States, len(l.Edges), MaxStates, MaxEdges)
	}
	for i, e := range l.Edges {
		switch {
		case e.From < 0 || e.To >= l.States || e.From >= e.To:
			return fmt.Errorf("edge %d (%q) goes from state %d to %d: it must go forward within %d states", i, e.Word, e.From, e.To, l.States)
		case !(e.Prob > 0 && e.Prob <= 1):
			return fmt.Errorf("edge %d (%q) has probability %v: it must be above 0 and at most 1", i, e.Word, e.Prob)
		case e.Word == "":
			return fmt.Errorf("edge %d, from state %d to %d, has no word", i, e.From, e.To)
		}
	}
	return nil
}
