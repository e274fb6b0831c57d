package evalb_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/latparse/latparse/evalb"
	"github.com/latparse/latparse/treebank"
)

func ExampleStrict() {
	trees, err := treebank.ReadAll(strings.NewReader(`
		(ROOT (S (NP (PRP u)) (VP (VBP win) (NP (NN cake))) (. !)))
		(ROOT (S (NP (PRP u)) (VP (VBP win) (NN cake) (UH !))))`), "trees")
	if err != nil {
		log.Fatal(err)
	}
	total := evalb.Strict(trees[0], trees[1])
	fmt.Printf("P %.1f, R %.1f\n", total.Precision(), total.Recall())
	total.Add(evalb.Strict(trees[0], nil)) // a failed parse
	fmt.Printf("P %.1f, R %.1f\n", total.Precision(), total.Recall())
	// Output:
	// P 100.0, R 75.0
	// P 100.0, R 37.5
}
