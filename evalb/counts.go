// Package evalb scores constituency trees by their brackets, in two ways: as
// Sekine and Collins's EVALB does, and strictly, so that a failed parse costs.
package evalb

// Counts are the tallies of one sentence, or their sums over many. Every measure
// made from them is a percentage, 0 where it is undefined.
type Counts struct {
	Sentences int
	// Matched counts the brackets that Gold and Test share.
	Matched, Gold, Test int
	// Exact counts the sentences whose brackets all match.
	Exact int
	// Crossing counts the test brackets that partly overlap a gold one.
	Crossing int
	// NoCrossing and FewCrossing count the sentences with none, and with at most two.
	NoCrossing, FewCrossing int
	// Words leaves out deleted words, such as punctuation.
	Words, CorrectTags int
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Sentences += other.Sentences
	c.Matched += other.Matched
	c.Gold += other.Gold
	c.Test += other.Test
	c.Exact += other.Exact
	c.Crossing += other.Crossing
	c.NoCrossing += other.NoCrossing
	c.FewCrossing += other.FewCrossing
	c.Words += other.Words
	c.CorrectTags += other.CorrectTags
}

// Precision is the share of test brackets that match.
func (c Counts) Precision() float64 { return percent(c.Matched, c.Test) }

// Recall is the share of gold brackets that match.
func (c Counts) Recall() float64 { return percent(c.Matched, c.Gold) }

// F1 is the harmonic mean of Precision and Recall.
func (c Counts) F1() float64 { return percent(2*c.Matched, c.Gold+c.Test) }

// ExactMatch is the share of sentences whose brackets all match.
func (c Counts) ExactMatch() float64 { return percent(c.Exact, c.Sentences) }

// TagAccuracy is the share of words that have the gold tag.
func (c Counts) TagAccuracy() float64 { return percent(c.CorrectTags, c.Words) }

func percent(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return 100 * float64(part) / float64(whole)
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
