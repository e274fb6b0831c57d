package main

import (
	"strings"
	"testing"
)

func TestTrainRanker(t *testing.T) {
	files := map[string]string{
		"posts": strings.Repeat("see\tsee\nyew\tyou\nzoon\tsoon\n\nwe\twe\nsee\tsee\nzoon\tsoon\n\n", 25),
		"few":   "u\tyou\n", "stdin": "we see yew zoon\n", "raw": "we see you soon\nsee you\nwe see\nsoon we see you\n",
		"trees": "(S (PRP we) (VBP do) (RB n't) (VB see))\n", "words": "we\nsee\nyou\nsoon\n", "counts": "see 90\nsoon 10\n", "sounds": "see S IY\n",
	}
	checkEvaluation(t, files, []evaluationCase{
		{"latparse train ranker --raw raw --treebank trees --words words --formal counts --informal counts --pronunciations sounds -o m posts", 0, "", ""},
		{"latparse normalize --normalizer m", 0, "we see you soon", ""},
		{"latparse tables ranker --base m --plain --format csv posts", 0, "seen,75,100.00,100.00,100.00", ""},
		{"latparse train ranker --base none -o m few", 1, "", "at least 10 posts"},
		{"latparse train ranker --formal words -o m posts", 1, "", "words:1: expected a word and its count"},
		{"latparse train ranker --base posts -o m posts", 1, "", "not a latparse model"},
		{"latparse train ranker --base m --raw raw -o m posts", 2, "", "--base"},
		{"latparse train ranker --vectors m -o m posts", 2, "", "--vectors needs --raw"},
		{"latparse train ranker --without magic -o m posts", 2, "", "edit-costs"},
	})
}
