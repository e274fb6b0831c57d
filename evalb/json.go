package evalb

import (
	"bufio"
	"encoding/json"
)

// A jsonReport is one object. It streams the sentences, one a line, before the totals.
type jsonReport struct {
	out     *bufio.Writer
	options Options
}

type sentenceRecord struct {
	ID     int    `json:"id"`
	Length int    `json:"length"`
	Status status `json:"status"`
	figures
	Problem string `json:"problem,omitempty"`
}

type blockRecord struct {
	Sentences int `json:"sentences"`
	Errors    int `json:"errors"`
	Skipped   int `json:"skipped"`
	Valid     int `json:"valid"`
	figures
	CompleteMatch   float64 `json:"complete_match"`
	AverageCrossing float64 `json:"average_crossing"`
	NoCrossing      float64 `json:"no_crossing"`
	FewCrossing     float64 `json:"two_or_less_crossing"`
}

func recordOf(b block) *blockRecord {
	return &blockRecord{b.pairs, b.errors, b.skips, b.pairs - b.errors - b.skips, figuresOf(b.Counts),
		b.ExactMatch(), b.averageCrossing(), percent(b.NoCrossing, b.Sentences), percent(b.FewCrossing, b.Sentences)}
}

func (r *jsonReport) begin() { _, _ = r.out.WriteString(`{"sentences":[`) }

func (r *jsonReport) row(id int, o outcome) error {
	text, err := json.Marshal(sentenceRecord{id, o.length, o.status, figuresOf(o.counts), o.problem})
	if err != nil {
		return err
	}
	separator := ",\n"
	if id == 1 {
		separator = "\n"
	}
	_, err = r.out.WriteString(separator + string(text))
	return err
}

type closingRecord struct {
	Strict       bool          `json:"strict"`
	Error        string        `json:"error,omitempty"`
	All          *blockRecord  `json:"all,omitempty"`
	CutoffLength int           `json:"cutoff_length"`
	Cutoff       *blockRecord  `json:"cutoff,omitempty"`
	ByLabel      []labelScore  `json:"by_label,omitempty"`
	ByLength     []lengthScore `json:"by_length,omitempty"`
}

func (r *jsonReport) end(sums *totals) error {
	return r.closeWith(closingRecord{All: recordOf(sums.all), Cutoff: recordOf(sums.short), ByLabel: sums.byLabel(), ByLength: sums.byLength()})
}

func (r *jsonReport) abandon(cause error) error {
	return r.closeWith(closingRecord{Error: cause.Error()})
}

// closeWith adds the record's fields to the object that begin opened.
func (r *jsonReport) closeWith(record closingRecord) error {
	record.Strict, record.CutoffLength = r.options.Strict, r.options.Params.CutoffLength
	text, err := json.Marshal(record)
	if err != nil {
		return err
	}
	_, err = r.out.WriteString("\n]," + string(text[1:]) + "\n")
	return err
}
