package latparse_test

import (
	"context"
	"fmt"
	"log"

	"github.com/latparse/latparse"
)

func Example() {
	result, err := latparse.Parse(context.Background(), "i love u")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Tree)
	// Output: (ROOT (S (NP (PRP i)) (VP (VBP love) (NP (PRP u)))))
}

func ExampleParser_Parse() {
	var parser latparse.Parser
	post := latparse.Post{Text: "ppl do nt care", Tokenized: true}
	result, err := parser.Parse(context.Background(), post, latparse.Options{Mode: latparse.Best})
	if err != nil {
		log.Fatal(err)
	}
	for _, token := range result.Tokens {
		fmt.Println(token.Text, token.Norm, token.Tag)
	}
	// Output:
	// ppl people NNS
	// do do VBP
	// nt n't RB
	// care care VB
}

func ExampleParser_Normalize() {
	result, err := latparse.Parser{}.Normalize(context.Background(), latparse.Post{Text: "See u tmrw :)"}, latparse.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Norm)
	// Output: See you tomorrow :)
}
