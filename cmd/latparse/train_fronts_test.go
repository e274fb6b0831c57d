package main

import (
	"strings"
	"testing"
)

func TestTrainAlternativeFrontEnds(t *testing.T) {
	posts := strings.Repeat("see\tsee\nyew\tyou\nzoon\tsoon\n\nwe\twe\nsee\tsee\nzoon\tsoon\n\n", 15)
	files := map[string]string{
		"posts": posts, "few": "u\tyou\n", "bare": "u\nr\n", "empty": "", "stdin": "we see yew zoon\n", "list": "c\tsee\n", "badlist": "c\tsee\nu\n",
		"raw1": strings.Repeat("we see you soon\n", 9), "trees": "(S (PRP we) (VBP see))\n",
	}
	checkEvaluation(t, files, []evaluationCase{
		{"latparse train editscript --paper --ensemble=false --raw raw* --network-bytes 1000 -o e posts", 0, "", ""},
		{"latparse normalize --front editscript --normalizer e", 0, "we see you soon", ""},
		{"latparse train typed --raw raw1 --treebank trees --lexicon list -o t posts", 0, "", ""},
		{"latparse normalize --front typed --normalizer t", 0, "we see you soon", ""},
		{"latparse tables typed --base t --format csv posts posts", 0, "training,augmented,calibrated,100.00", ""},
		{"latparse normalize --front typed --normalizer e", 1, "", `of kind "editscript"`},
		{"latparse train typed posts", 2, "", "-o"},
		{"latparse train typed -o none/t posts", 1, "", "cannot write none/t"},
		{"latparse train typed -o t few", 1, "", "at least 25 posts"},
		{"latparse train typed -o t empty", 1, "", "empty"},
		{"latparse train typed --lexicon badlist -o t posts", 1, "", "badlist:2"},
		{"latparse train editscript -o e bare", 1, "", "bare: post 1 has no normal forms"},
		{"latparse train editscript --raw missing -o e posts", 1, "", "missing"},
		{"latparse train editscript --order 9 -o e posts", 2, "", "order must be 2 to 6"},
		{"latparse tables editscript posts", 2, "", "the training file and the test file"},
	})
}

func TestAlternativeFrontEndsInEachCommand(t *testing.T) {
	var cases []evaluationCase
	for _, front := range []string{" --front editscript", " --front typed"} {
		cases = append(cases,
			evaluationCase{"latparse normalize" + front, 0, "people don't know", ""},
			evaluationCase{"latparse normalize --lexicon list" + front, 0, "pupils don't know", ""},
			evaluationCase{"latparse lattice" + front, 0, "people", ""},
			evaluationCase{"latparse parse --words normalized" + front, 0, "(NNS people)", ""},
			evaluationCase{"latparse compare --rows none,integrated --resamples 100 gold" + front, 0, "integrated-all", ""},
		)
	}
	checkEvaluation(t, map[string]string{"stdin": "ppl dont know\n", "list": "ppl\tpupils\n", "gold": evaluationTree + evaluationTree}, cases)
}
