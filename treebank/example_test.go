package treebank_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/latparse/latparse/treebank"
)

func Example() {
	file := strings.NewReader("( (S (NP-SBJ (-NONE- *)) (VP (VB smile) (INTJ (UH :-RRB-)))) )")
	trees, err := treebank.ReadAll(file, "example.mrg")
	if err != nil {
		log.Fatal(err)
	}
	tree := treebank.Clean(trees[0])
	fmt.Println(tree, tree.Words())
	// Output: (ROOT (S (VP (VB smile) (INTJ (UH :-RRB-))))) [smile :)]
}
