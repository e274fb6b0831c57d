package train_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/latparse/latparse/pcfg"
	"github.com/latparse/latparse/pcfg/train"
	"github.com/latparse/latparse/treebank"
)

func ExampleGrammar() {
	trees, _ := treebank.ReadAll(strings.NewReader("(S (NP (NNS owls)) (VP (VBP hoot)))"), "owls.mrg")
	folder, _ := os.MkdirTemp("", "owls")
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "owls.model")

	if err := train.Grammar(context.Background(), path, trees, train.Options{Rounds: 1}); err != nil {
		fmt.Println(err)
	}
	if grammar, err := pcfg.Load(path); err == nil {
		fmt.Println(grammar.Tags())
	}
	// Output: [NNS VBP]
}
