package pcfg_test

import (
	"context"
	"fmt"
	"log"

	"github.com/latparse/latparse/lattice"
	"github.com/latparse/latparse/pcfg"
	"github.com/latparse/latparse/pcfg/english"
)

// The normaliser prefers "as", and the grammar overrules it.
func Example() {
	grammar, err := english.Grammar()
	if err != nil {
		log.Fatal(err)
	}
	words := &lattice.Lattice{States: 4, Edges: []lattice.Edge{
		{From: 0, To: 1, Word: "this", Prob: 1},
		{From: 1, To: 2, Word: "as", Prob: 0.5},
		{From: 1, To: 2, Word: "is", Prob: 0.4},
		{From: 2, To: 3, Word: "nice", Prob: 1},
	}}
	result, err := grammar.Parse(context.Background(), words, pcfg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Parses[0].Tree)
	// Output: (ROOT (S (NP (DT this)) (VP (VBZ is) (ADJP (JJ nice)))))
}
