package wnut

import (
	"fmt"
	"strings"
)

// Counts are tallies over tokens. Those of several posts add up, and every
// measure made from them is a percentage, 0 where it is undefined.
type Counts struct {
	// Needed, Proposed and Correct are those of W-NUT 2015, which ignores case:
	// tokens whose gold form is a change and not blank, tokens whose predicted
	// form is, and needed changes that were predicted exactly.
	Needed, Proposed, Correct int
	// Detected counts the needed changes where any change was proposed.
	Detected int
	// Tokens, Right and Standard are those of MultiLexNorm, which minds case: all
	// tokens, those predicted exactly, and those whose gold form is as typed.
	Tokens, Right, Standard int
}

// CountToken scores one prediction.
func CountToken(input, gold, predicted string) Counts {
	c := Counts{Tokens: 1, Right: one(predicted == gold), Standard: one(input == gold)}
	input, gold, predicted = strings.ToLower(input), strings.ToLower(gold), strings.ToLower(predicted)
	c.Needed = one(gold != input && strings.TrimSpace(gold) != "")
	c.Proposed = one(predicted != input && strings.TrimSpace(predicted) != "")
	c.Detected = c.Needed * c.Proposed
	c.Correct = c.Needed * one(predicted == gold)
	return c
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Needed += other.Needed
	c.Proposed += other.Proposed
	c.Correct += other.Correct
	c.Detected += other.Detected
	c.Tokens += other.Tokens
	c.Right += other.Right
	c.Standard += other.Standard
}

// Precision is the share of proposed changes that are correct.
func (c Counts) Precision() float64 { return percent(c.Correct, c.Proposed) }

// Recall is the share of needed changes that were made correctly.
func (c Counts) Recall() float64 { return percent(c.Correct, c.Needed) }

// F1 is the harmonic mean of Precision and Recall: the measure of W-NUT 2015.
func (c Counts) F1() float64 { return percent(2*c.Correct, c.Proposed+c.Needed) }

// Accuracy is the share of all tokens that were predicted exactly.
func (c Counts) Accuracy() float64 { return percent(c.Right, c.Tokens) }

// ERR is the error reduction rate of MultiLexNorm: 0 for leaving every token as
// typed, 100 for no error, and negative for doing more harm than good.
func (c Counts) ERR() float64 { return percent(c.Right-c.Standard, c.Tokens-c.Standard) }

func percent(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return 100 * float64(part) / float64(whole)
}

// Score counts the Output of predicted against that of gold. It is an error,
// which names the first record that differs, if the two do not have the same
// tokens (apart from case) in the same order, or if a post is unlabelled.
func Score(gold, predicted []Post) (Counts, error) {
	var total Counts
	for i := range min(len(gold), len(predicted)) {
		g, p := gold[i], predicted[i]
		if cause := mismatch(g, p); cause != "" {
			return Counts{}, fmt.Errorf("%s: %s", describe(i, g), cause)
		}
		for j, token := range g.Input {
			total.Add(CountToken(token, g.Output[j], p.Output[j]))
		}
	}
	if len(gold) != len(predicted) {
		longer, common := gold, min(len(gold), len(predicted))
		if len(predicted) > len(gold) {
			longer = predicted
		}
		return Counts{}, fmt.Errorf("%s has no partner: there are %d gold records and %d predicted",
			describe(common, longer[common]), len(gold), len(predicted))
	}
	return total, nil
}

func mismatch(gold, predicted Post) string {
	for i := range min(len(gold.Input), len(predicted.Input)) {
		if !strings.EqualFold(gold.Input[i], predicted.Input[i]) {
			// Escapes show what differs where both look alike, as composed and decomposed accents do.
			return fmt.Sprintf("token %d is %+.60q in the gold record and %+.60q in the predicted one", i+1, gold.Input[i], predicted.Input[i])
		}
	}
	switch {
	case len(gold.Input) != len(predicted.Input):
		return fmt.Sprintf("the gold record has %d tokens and the predicted one %d", len(gold.Input), len(predicted.Input))
	case len(gold.Output) != len(gold.Input):
		return "the gold record lacks normal forms"
	case len(predicted.Output) != len(gold.Input):
		return "the predicted record lacks normal forms"
	}
	return ""
}

func describe(index int, post Post) string {
	if post.ID != "" {
		return fmt.Sprintf("record %d (tid %.40q)", index+1, post.ID)
	}
	return fmt.Sprintf("record %d (%.40q)", index+1, strings.Join(post.Input, " "))
}
