package lattice_test

import (
	"log"
	"os"

	"github.com/latparse/latparse/lattice"
)

func Example() {
	l, err := lattice.ParsePLF(`((('see',1,1),),(('you',0.75,1),('u',0.25,1),),)`)
	if err != nil {
		log.Fatal(err)
	}
	if err := l.WriteDot(os.Stdout, nil); err != nil {
		log.Fatal(err)
	}
	// Output:
	// digraph lattice {
	//   rankdir=LR;
	//   node [shape=circle];
	//   2 [shape=doublecircle];
	//   0 -> 1 [label="see 1"];
	//   1 -> 2 [label="you 0.75"];
	//   1 -> 2 [label="u 0.25"];
	// }
}
