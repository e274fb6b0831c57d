package english

import (
	"fmt"
	"testing"

	"github.com/latparse/latparse/internal/modelfile"
	"github.com/latparse/latparse/normalizer"
)

func TestChecksum(t *testing.T) {
	if _, err := modelfile.Decode([]byte(data), "english.model", "ranker", 1); err != nil {
		t.Fatal(err)
	}
}

func ExampleModel() {
	model, err := Model()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(model.Rank([]string{"ppl"}, normalizer.Options{})[0][0].Text)
	// Output: people
}
