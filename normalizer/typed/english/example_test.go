package english

import (
	"fmt"

	"github.com/latparse/latparse/normalizer"
)

func ExampleModel() {
	model, err := Model()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(model.Rank([]string{"ppl"}, normalizer.Options{})[0][0].Text)
	// Output: people
}
