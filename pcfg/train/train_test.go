package train

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/latparse/latparse/pcfg/internal/network"
	"github.com/latparse/latparse/treebank"
)

func toyTrees(t *testing.T) []*treebank.Tree {
	t.Helper()
	text, err := os.ReadFile("../../testdata/toy.mrg")
	if err != nil {
		t.Fatal(err)
	}
	trees, err := treebank.ReadAll(bytes.NewReader(text), "toy.mrg")
	if err != nil {
		t.Fatal(err)
	}
	return trees
}

func everyStage() Options {
	return Options{Rounds: 2, Grammars: 2, Epochs: 2, SelfEpochs: 1, Posts: [][]string{{"we", "see", "owls"}}, Seed: 7}
}

func trainBytes(t *testing.T, options Options) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "toy.model")
	if err := Grammar(t.Context(), path, toyTrees(t), options); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTheSeedAloneFixesTheModel(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	options := everyStage()
	want := trainBytes(t, options)
	runtime.GOMAXPROCS(3)
	if !bytes.Equal(trainBytes(t, options), want) {
		t.Error("three cores trained another model than one")
	}
	if options.Seed++; bytes.Equal(trainBytes(t, options), want) {
		t.Error("another seed trained the same model")
	}
}

func TestAnInterruptedRunResumesToTheSameModel(t *testing.T) {
	options, path := everyStage(), filepath.Join(t.TempDir(), "toy.model")
	want := trainBytes(t, options)
	options.Checkpoints = t.TempDir()
	for _, stop := range []string{"grammar 1 round 2", "network epoch 2"} {
		ctx, cancel := context.WithCancel(t.Context())
		options.Progress = func(stage string, _, _ int) {
			if stage == stop {
				cancel()
			}
		}
		err := Grammar(ctx, path, toyTrees(t), options)
		cancel()
		if _, missing := os.Stat(path); !errors.Is(err, context.Canceled) || missing == nil {
			t.Fatalf("stopping in %s gave %v, and for the model file %v", stop, err, missing)
		}
	}
	var stages []string
	options.Progress = func(stage string, _, _ int) { stages = append(stages, stage) }
	if !bytes.Equal(trainBytes(t, options), want) || stages[0] != "network epoch 2" {
		t.Errorf("the run resumed in %s, or gave another model", stages[0])
	}
}

func TestRestyledExamplesAreWholeTrees(t *testing.T) {
	r, err := newRun(toyTrees(t), Options{})
	if err != nil {
		t.Fatal(err)
	}
	words, counts := frequentWords(r.trees)
	maker := newExampleMaker(&r.model.Backbone, words, counts)
	posts := 0
	for _, example := range maker.examples(slices.Repeat(r.trees, 100), rand.New(rand.NewPCG(1, 2))) {
		wide := slices.DeleteFunc(example.Spans, func(span network.Span) bool { return span.End-span.First == 1 })
		if len(example.Positions) != len(example.Tags) || len(wide) != len(example.Tags)-1 {
			t.Fatalf("%v has %d tags and %d binary nodes", example.Positions, len(example.Tags), len(wide))
		}
		for _, choices := range example.Positions {
			var total float32
			for _, choice := range choices {
				total += choice.Weight
			}
			if total < 0.999 || total > 1.001 {
				t.Fatalf("the weights of %v sum to %v", choices, total)
			}
			if strings.HasPrefix(choices[0].Word, "http") {
				posts++
			}
		}
	}
	if posts == 0 {
		t.Error("no sentence was restyled as a post with a link")
	}
}
