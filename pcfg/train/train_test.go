package train

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/latparse/latparse/lattice"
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
	return Options{Rounds: 2, Grammars: 2, Epochs: 2, SelfEpochs: 1, Posts: [][]string{{"we", "c", "owls"}}, Readings: toyReadings, Seed: 7}
}

// toyReadings takes "c" for "see", and "we" very seldom for "with".
func toyReadings(words []string) (*lattice.Lattice, error) {
	l := lattice.FromWords(words)
	for i, word := range words {
		if other, ok := map[string]lattice.Edge{"c": {Word: "see", Prob: 0.8}, "we": {Word: "with", Prob: 0.01}}[word]; ok {
			other.From, other.To, l.Edges[i].Prob = i, i+1, 1-other.Prob
			l.Edges = append(l.Edges, other)
		}
	}
	return l, nil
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
	r, err := newRun(toyTrees(t), everyStage())
	if err != nil {
		t.Fatal(err)
	}
	maker := newExampleMaker(&r.model.Backbone, map[string][]string{"see": {"c"}})
	examples, err := r.examples(t.Context(), maker.drafts(slices.Repeat(r.trees, 100), rand.New(rand.NewPCG(1, 2))))
	if err != nil {
		t.Fatal(err)
	}
	posts, mixtures := 0, 0
	for _, example := range examples {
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
			if len(choices) == 2 && choices[1].Word == "see" {
				mixtures++
			}
		}
	}
	if posts == 0 || mixtures == 0 {
		t.Errorf("%d sentences became posts with a link, and %d words a mixture of their variant and its reading", posts, mixtures)
	}
}

func TestEachViewOfALattice(t *testing.T) {
	r := &run{Options: everyStage()}
	for v, want := range map[view]string{asTyped: "[[{c 1}]]", bestSequence: "[[{see 1}]]", wholeLattice: "[[{c 0.333} {see 0.667}]]"} {
		if got, err := r.positions([]string{"c"}, v); err != nil || formatChoices(got) != want {
			t.Errorf("view %d gave %v and %v, want %s", v, got, err, want)
		}
	}
}

func formatChoices(positions [][]network.Choice) string {
	for _, choices := range positions {
		for i := range choices {
			choices[i].Weight = float32(math.Round(1000*float64(choices[i].Weight)) / 1000)
		}
	}
	return fmt.Sprint(positions)
}

func TestOnlyLikelyReadingsGiveVariants(t *testing.T) {
	r := &run{Options: everyStage()}
	r.Posts = append(r.Posts, []string{"c", "c", "c"})
	got, err := r.mineVariants(t.Context())
	if want := map[string][]string{"see": {"c", "c", "c"}}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestReadingsThatDoNotFitTheWordsAreAnError(t *testing.T) {
	for want, l := range map[string]*lattice.Lattice{
		"need a lattice of 3 states": nil,
		"more than one word":         {States: 3, Edges: []lattice.Edge{{To: 2, Word: "today", Prob: 1}}},
		"word 2 has no edge":         {States: 3, Edges: []lattice.Edge{{To: 1, Word: "to", Prob: 1}}},
		"has probability 0":          {States: 3, Edges: []lattice.Edge{{To: 1, Word: "to"}}},
	} {
		r := &run{Options: Options{Readings: func([]string) (*lattice.Lattice, error) { return l, nil }}}
		if _, err := r.readings([]string{"to", "day"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
