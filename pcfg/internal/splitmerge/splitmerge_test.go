package splitmerge

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/latparse/latparse/pcfg/internal/grammar"
	"github.com/latparse/latparse/treebank"
)

func toyTrainer(t *testing.T) *Trainer {
	t.Helper()
	file, err := os.Open("../../../testdata/toy.mrg")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	trees, err := treebank.ReadAll(file, file.Name())
	if err != nil {
		t.Fatal(err)
	}
	for i := range trees {
		trees[i] = grammar.Binarize(trees[i])
	}
	model, derivations, err := grammar.Extract(trees)
	if err != nil {
		t.Fatal(err)
	}
	return New(model, derivations)
}

func TestEMNeverLowersTheLikelihoodWithoutSmoothing(t *testing.T) {
	trainer, random := toyTrainer(t), rand.New(rand.NewPCG(1, 2))
	counts := trainer.Unsplit()
	first := trainer.expect(counts, trainer.maximize(counts, smoothing{}))
	last := first
	for round := range 2 {
		counts, last = trainer.split(counts, random), math.Inf(-1)
		for iteration := range 40 {
			if iteration == 25 {
				counts, last = trainer.merge(counts, smoothing{}), math.Inf(-1)
			}
			likelihood := trainer.expect(counts, trainer.maximize(counts, smoothing{}))
			if !(likelihood >= last-1e-3) {
				t.Fatalf("round %d, iteration %d: the log likelihood fell from %v to %v", round, iteration, last, likelihood)
			}
			last = likelihood
		}
	}
	if last < first+20 {
		t.Errorf("latent states raised the log likelihood only from %v to %v", first, last)
	}
}

// eachAssignment visits every way to give the steps latent states, with the
// positions of the weights that it uses.
func eachAssignment(c *Counts, steps []grammar.Step, states, used []int, visit func(used []int)) {
	if len(states) == len(steps) {
		visit(used)
		return
	}
	step := steps[len(states)]
	for a := range int(c.States[step.Symbol]) {
		uses := slices.Clone(used)
		if step.Rule != grammar.NoRule {
			block := c.Blocks[step.Rule]
			at := int(block.At) + a*int(block.Stride) + states[step.Left]*int(block.Right)
			if step.Right >= 0 {
				at += states[step.Right]
			}
			uses = append(uses, at)
		} else if step.Left != grammar.NoEntry {
			uses = append(uses, int(c.EntryAt[step.Left])+a)
		}
		eachAssignment(c, steps, append(states, a), uses, visit)
	}
}

func TestExpectedCountsEqualEnumeration(t *testing.T) {
	trainer, random := toyTrainer(t), rand.New(rand.NewPCG(1, 2))
	counts := trainer.merge(trainer.split(trainer.split(trainer.Unsplit(), random), random), smoothing{})
	weights := trainer.maximize(counts, fullSmoothing())
	trainer.derivations = slices.DeleteFunc(trainer.derivations, func(steps []grammar.Step) bool { return len(steps) > 10 })
	want, wantLikelihood := make([]float64, counts.Size), 0.0
	for _, steps := range trainer.derivations {
		total, sums := 0.0, map[int]float64{}
		eachAssignment(counts, steps, nil, nil, func(used []int) {
			prob := 1.0
			for _, at := range used {
				prob *= float64(weights[at])
			}
			total += prob
			for _, at := range used {
				sums[at] += prob
			}
		})
		wantLikelihood += math.Log(total)
		for at, sum := range sums {
			want[at] += sum / total
		}
	}
	if got := trainer.expect(counts, weights); math.Abs(got-wantLikelihood) > 1e-3 || len(trainer.derivations) < 5 {
		t.Errorf("log likelihood of %d trees is %v, want %v", len(trainer.derivations), got, wantLikelihood)
	}
	for at, count := range counts.Values {
		if !(math.Abs(float64(count)-want[at]) < 1e-4) {
			t.Fatalf("count %d is %v, want %v", at, count, want[at])
		}
	}
}
