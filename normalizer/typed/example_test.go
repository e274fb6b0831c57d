package typed_test

import (
	"fmt"
	"log"

	"github.com/latparse/latparse/normalizer"
	"github.com/latparse/latparse/normalizer/typed/english"
)

func Example() {
	model, err := english.Model()
	if err != nil {
		log.Fatal(err)
	}
	for _, candidates := range model.Rank([]string{"u", "dont", "know"}, normalizer.Options{Alpha: 6}) {
		fmt.Println(candidates[0].Text, candidates[0].Keep)
	}
	// Output:
	// you false
	// don't false
	// know true
}
