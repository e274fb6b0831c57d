package evalb

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// Params are the settings of an EVALB parameter file.
type Params struct {
	// Debug is 1 to list the words and brackets of each sentence, and 2 to add
	// the cause of each mismatch.
	Debug int
	// MaxErrors is EVALB's limit: error number MaxErrors+2 ends the run.
	MaxErrors int
	// CutoffLength is the longest sentence in the second summary.
	CutoffLength int
	// Labeled makes a match need the same label as well as the same span.
	Labeled bool
	// DeleteLabels are tags whose words are removed, and phrases that do not count.
	DeleteLabels []string
	// DeleteForLength are tags whose words do not add to a sentence's length.
	DeleteForLength []string
	// QuoteLabels are the tags under which a deleted quote mark can be restored.
	QuoteLabels []string
	// EqualLabels and EqualWords are pairs that count as the same, either way round.
	EqualLabels, EqualWords [][2]string
}

// DefaultParams returns the settings of EVALB without a parameter file: labelled
// scoring with nothing deleted.
func DefaultParams() Params { return Params{MaxErrors: 10, CutoffLength: 40, Labeled: true} }

// Preset returns the text of one of EVALB's usual parameter files: "COLLINS",
// "new" or "nk". The name may be in any case and may end in ".prm".
func Preset(name string) (text string, ok bool) {
	const collins = "DEBUG 0\nMAX_ERROR 10\nCUTOFF_LEN 40\nLABELED 1\nEQ_LABEL ADVP PRT\nDELETE_LABEL_FOR_LENGTH -NONE-\n" +
		"DELETE_LABEL TOP\nDELETE_LABEL -NONE-\nDELETE_LABEL ,\nDELETE_LABEL :\nDELETE_LABEL ``\nDELETE_LABEL ''\nDELETE_LABEL .\n"
	const newer = collins + "DELETE_LABEL S1\nDELETE_LABEL ?\nDELETE_LABEL !\nQUOTE_LABEL ``\nQUOTE_LABEL ''\n" +
		"QUOTE_LABEL POS\nQUOTE_LABEL NN\nQUOTE_LABEL CD\nQUOTE_LABEL VBZ\nQUOTE_LABEL :\n"
	switch strings.TrimSuffix(strings.ToLower(name), ".prm") {
	case "collins":
		return collins, true
	case "new":
		return newer, true
	case "nk":
		return newer + "MAX_ERROR 10000\n", true
	}
	return "", false
}

// asciiSpace is what separates words. Other Unicode spaces are parts of words.
const asciiSpace = " \t\r\n\f\v"

// Read applies a parameter file to p: numbers replace those in p, and lists
// grow. As in EVALB, a line that makes no sense is ignored with a warning.
func (p *Params) Read(in io.Reader, name string) (warnings []string, err error) {
	lines := bufio.NewReader(in)
	for number := 1; err == nil; number++ {
		var line string
		if line, err = lines.ReadString('\n'); err != nil && !errors.Is(err, io.EOF) {
			return warnings, fmt.Errorf("%s:%d: %w", name, number, err)
		}
		if line = strings.TrimRight(line, asciiSpace); strings.Contains(line, "\r") {
			warnings = append(warnings, fmt.Sprintf("%s:%d: a lone CR does not end a line, so the settings after it are lost", name, number))
		}
		if len(line) < 3 || line[0] == '#' {
			continue
		}
		key, value := cutWord(line)
		if problem := p.set(key, value); problem != "" {
			warnings = append(warnings, fmt.Sprintf("%s:%d: ignored: %s", name, number, problem))
		}
	}
	return warnings, nil
}

func (p *Params) set(key, value string) (problem string) {
	switch key {
	case "DEBUG":
		p.Debug = leadingNumber(value)
	case "MAX_ERROR":
		p.MaxErrors = leadingNumber(value)
	case "CUTOFF_LEN":
		p.CutoffLength = leadingNumber(value)
	case "LABELED":
		p.Labeled = leadingNumber(value) != 0
	case "DELETE_LABEL":
		p.DeleteLabels = append(p.DeleteLabels, value)
	case "DELETE_LABEL_FOR_LENGTH":
		p.DeleteForLength = append(p.DeleteForLength, value)
	case "QUOTE_LABEL":
		p.QuoteLabels = append(p.QuoteLabels, value)
	case "EQ_LABEL":
		return appendPair(&p.EqualLabels, key, value)
	case "EQ_WORD":
		return appendPair(&p.EqualWords, key, value)
	case "":
		return "a key must begin in column 1"
	default:
		return fmt.Sprintf("unknown key %.40q", key)
	}
	return ""
}

func appendPair(pairs *[][2]string, key, value string) (problem string) {
	first, rest := cutWord(value)
	second, rest := cutWord(rest)
	if second == "" || rest != "" {
		return key + " takes exactly two values"
	}
	*pairs = append(*pairs, [2]string{first, second})
	return ""
}

func cutWord(text string) (word, rest string) {
	end := strings.IndexAny(text, asciiSpace)
	if end < 0 {
		return text, ""
	}
	return text[:end], strings.TrimLeft(text[end:], asciiSpace)
}

// leadingNumber reads like C's atoi: the digits at the start, or 0.
func leadingNumber(text string) int {
	end := one(strings.HasPrefix(text, "-") || strings.HasPrefix(text, "+"))
	for end < len(text) && text[end] >= '0' && text[end] <= '9' {
		end++
	}
	// ParseInt gives 0 for no digits and the nearest value for too many.
	number, _ := strconv.ParseInt(text[:end], 10, 32)
	return int(number)
}

func equivalent(a, b string, pairs [][2]string) bool {
	return a == b || slices.Contains(pairs, [2]string{a, b}) || slices.Contains(pairs, [2]string{b, a})
}

func (p *Params) deletesPhrase(label string) bool {
	return slices.ContainsFunc(p.DeleteLabels, func(deleted string) bool { return equivalent(label, deleted, p.EqualLabels) })
}
