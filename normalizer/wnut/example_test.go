package wnut_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/latparse/latparse/normalizer/wnut"
)

func ExampleScore() {
	gold, err := wnut.Read(strings.NewReader("c\tsee\nu\tyou\nsoon\tsoon\n"), "gold.norm", wnut.Norm)
	if err != nil {
		log.Fatal(err)
	}
	counts, err := wnut.Score(gold, []wnut.Post{{Input: gold[0].Input, Output: []string{"c", "you", "soon"}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("P %.0f, R %.0f, ERR %.0f\n", counts.Precision(), counts.Recall(), counts.ERR())
	// Output: P 100, R 50, ERR 50
}
