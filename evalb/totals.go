package evalb

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A block is one of the summaries. Its Counts cover the sentences that count.
type block struct {
	Counts
	pairs, errors, skips int
}

func (b *block) add(o outcome, counts bool) {
	b.pairs++
	b.errors += one(o.status == faulty)
	b.skips += one(o.status == skipped)
	if counts {
		b.Add(o.counts)
	}
}

func (b *block) averageCrossing() float64 {
	return float64(b.Crossing) / float64(max(b.Sentences, 1))
}

// lengthStep is the width of a band in the table by length.
const lengthStep = 5

type totals struct {
	options    Options
	all, short block
	labels     map[string]*labelScore
	bands      map[int]Counts
}

func newTotals(options Options) *totals {
	return &totals{options: options, labels: map[string]*labelScore{}, bands: map[int]Counts{}}
}

func (t *totals) add(o outcome) {
	counts := o.status == scored || t.options.Strict
	t.all.add(o, counts)
	if o.length <= t.options.Params.CutoffLength {
		t.short.add(o, counts)
	}
	if counts && t.options.ByLength {
		band := (o.length - 1) / lengthStep
		sum := t.bands[band]
		sum.Add(o.counts)
		t.bands[band] = sum
	}
	if counts && t.options.ByLabel {
		t.addLabels(o)
	}
}

// A labelScore keeps the matches of each side apart, since a gold PRT can match a test ADVP.
type labelScore struct {
	Label       string `json:"label"`
	Gold        int    `json:"gold"`
	Test        int    `json:"test"`
	MatchedGold int    `json:"matched_gold"`
	MatchedTest int    `json:"matched_test"`
	measures
}

type measures struct {
	Recall    float64 `json:"recall"`
	Precision float64 `json:"precision"`
	F1        float64 `json:"f1"`
}

func (t *totals) addLabels(o outcome) {
	score := func(label string) *labelScore {
		if t.labels[label] == nil {
			label = strings.Clone(label) // or the map would keep the whole line
			t.labels[label] = &labelScore{Label: label}
		}
		return t.labels[label]
	}
	for _, b := range o.gold.brackets {
		s := score(b.label)
		s.Gold++
		s.MatchedGold += one(b.matched)
	}
	for _, b := range o.test.brackets {
		s := score(b.label)
		s.Test++
		s.MatchedTest += one(b.matched)
	}
}

// byLabel lists the commonest gold labels first.
func (t *totals) byLabel() []labelScore {
	var scores []labelScore
	for _, s := range t.labels {
		s.Recall, s.Precision = percent(s.MatchedGold, s.Gold), percent(s.MatchedTest, s.Test)
		if s.Recall+s.Precision > 0 {
			s.F1 = harmonicMean(s.Precision, s.Recall)
		}
		scores = append(scores, *s)
	}
	slices.SortFunc(scores, func(a, b labelScore) int { return cmp.Or(b.Gold-a.Gold, b.Test-a.Test, cmp.Compare(a.Label, b.Label)) })
	return scores
}

func harmonicMean(precision, recall float64) float64 {
	return 2 * precision * recall / (precision + recall)
}

type lengthScore struct {
	Length    string `json:"length"`
	Sentences int    `json:"sentences"`
	figures
}

func (t *totals) byLength() []lengthScore {
	var scores []lengthScore
	for _, band := range slices.Sorted(maps.Keys(t.bands)) {
		length := fmt.Sprintf("%d-%d", band*lengthStep+1, (band+1)*lengthStep)
		scores = append(scores, lengthScore{length, t.bands[band].Sentences, figuresOf(t.bands[band])})
	}
	return scores
}

// figures are what JSON gives for a sentence and for a sum of them.
type figures struct {
	measures
	Matched     int     `json:"matched"`
	Gold        int     `json:"gold"`
	Test        int     `json:"test"`
	Crossing    int     `json:"crossing"`
	Words       int     `json:"words"`
	CorrectTags int     `json:"correct_tags"`
	TagAccuracy float64 `json:"tagging_accuracy"`
}

func figuresOf(c Counts) figures {
	return figures{measures{c.Recall(), c.Precision(), c.F1()}, c.Matched, c.Gold, c.Test, c.Crossing, c.Words, c.CorrectTags, c.TagAccuracy()}
}
