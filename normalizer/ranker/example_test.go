package ranker_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/latparse/latparse/normalizer"
	"github.com/latparse/latparse/normalizer/ranker"
	"github.com/latparse/latparse/normalizer/wnut"
)

func ExampleTrain() {
	posts := slices.Repeat([]wnut.Post{
		{Input: []string{"ik", "ben", "ff", "weg"}, Output: []string{"ik", "ben", "even", "weg"}},
		{Input: []string{"wacht", "even"}, Output: []string{"wacht", "even"}},
		{Input: []string{"mss", "morgen"}, Output: []string{"misschien", "morgen"}},
	}, 10)
	model, err := ranker.Train(context.Background(), posts, ranker.Config{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, list := range model.Rank([]string{"wacht", "ff"}, normalizer.Options{}) {
		fmt.Println(list[0].Text)
	}
	// Output:
	// wacht
	// even
}
