package english_test

import (
	"fmt"
	"log"

	"github.com/latparse/latparse/pcfg/english"
)

func ExampleGrammar() {
	grammar, err := english.Grammar()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(grammar.Knows("Tomorrow"), grammar.Knows("2moz"))
	// Output: true false
}
