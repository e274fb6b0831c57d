package reading

import (
	"slices"
	"strings"

	"github.com/latparse/latparse/internal/tokenizer"
)

// A wrong change harms a writer's text more than a missed one, and no parser
// comes after to overrule it. These are the odds, against the token as typed,
// that a change to the text needs.
const (
	minChangeOdds    = 1.2
	minExpansionOdds = 4 // for a phrase of expansionWords or more
	expansionWords   = 3
	// minAmbiguousOdds is for "ill" and the like, where the next word does not mark a contraction.
	minAmbiguousOdds = 9
	// minContractionProb leaves standard contractions to a user's lexicon alone.
	minContractionProb = 0.9999
)

// cautious returns the best reading of token i if that is sure enough to be
// written into the text, and otherwise the token as typed.
func (p *Post) cautious(i int) reading {
	best, token := p.best(i), p.Tokens[i]
	if best.Keep {
		return best
	}
	typed := reading{Text: token.Word, Keep: true}
	if at := slices.IndexFunc(token.readings, func(r reading) bool { return r.Keep }); at >= 0 {
		typed = token.readings[at]
	}
	odds := minChangeOdds
	if strings.Count(best.Text, " ")+1 >= expansionWords {
		odds = minExpansionOdds
	}
	if token.End-token.First == 1 && tokenizer.IsAmbiguous(token.Word) {
		odds = minAmbiguousOdds
	}
	if best.Prob < odds*typed.Prob || best.Prob < minContractionProb && onlyRecasts(token.Word, best.Text) {
		return typed
	}
	return best
}

// onlyRecasts reports whether text merely contracts or spells out a standard
// form, as the W-NUT gold may: "can't" for "cannot", "should have" for
// "should've", "retweet" for the marker "RT".
func onlyRecasts(typed, text string) bool {
	if typed = strings.ToLower(typed); typed == "cannot" || typed == "rt" {
		return true
	}
	pieces := tokenizer.Penn(typed)
	return len(pieces) == 2 && tokenizer.IsClitic(pieces[1]) && strings.HasPrefix(text, pieces[0]+" ")
}
