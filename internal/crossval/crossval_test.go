package crossval

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/latparse/latparse/normalizer"
	"github.com/latparse/latparse/normalizer/wnut"
)

func TestSplitHoldsOutEachItemOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(0, 1000), Folds, 40).Draw(t, "sizes")
		var all []int
		for fold := range Folds {
			held, rest := Split(sizes, fold, func(size int) int { return size })
			if len(held) == 0 || !slices.Equal(slices.Insert(rest, len(all), held...), sizes) {
				t.Fatalf("fold %d holds %v and leaves %v", fold, held, rest)
			}
			all = append(all, held...)
		}
		if !slices.Equal(all, sizes) {
			t.Fatalf("the folds hold %v", all)
		}
	})
	if held, _ := Split([]int{4, 1, 1, 1, 1, 4, 4, 4}, 1, func(size int) int { return size }); len(held) != 4 {
		t.Errorf("the second fifth is %v", held)
	}
}

func TestCleanSortsByNumber(t *testing.T) {
	posts, err := Clean([]wnut.Post{{ID: "10", Input: []string{"a"}, Output: []string{"A  B"}}, {ID: "1"}, {ID: "9", Input: []string{"c"}, Output: []string{"c"}}})
	if err != nil || len(posts) != 2 || posts[0].ID != "9" || posts[1].Output[0] != "a b" {
		t.Errorf("got %v, %v", posts, err)
	}
}

func TestTally(t *testing.T) {
	var tally Tally
	tally.AddPost([]string{"u", "r"}, []string{"you", "are"}, [][]normalizer.Candidate{
		{{Text: "you", Prob: 0.8}, {Text: "u", Prob: 0.2, Keep: true}},
		{{Text: "or", Prob: 0.75}, {Text: "are", Prob: 0.2}},
	})
	if got := tally.Calibration("").Rows[5]; !slices.Equal(got, []string{"0.7 to 0.9", "2", "0.775", "0.500"}) {
		t.Errorf("got the band %q", got)
	}
	if tally.F1() != 50 || tally.LatticeRecall() != "100.00" {
		t.Errorf("F1 %g, recall in the lattice %s", tally.F1(), tally.LatticeRecall())
	}
}
