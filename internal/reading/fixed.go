package reading

import (
	"strings"

	"github.com/latparse/latparse/internal/tokenizer"
)

// fixFragments marks the tokens that look like words but are parts of something else.
func (p *Post) fixFragments() {
	for i := range p.Tokens {
		if p.Tokens[i].mayChange() && (p.isInCode(i) || p.isStrayT(i)) {
			p.Tokens[i].fixed = true
		}
	}
}

// touching returns token j if no space parts it from its neighbour i.
func (p *Post) touching(i, j int) (Token, bool) {
	if j < 0 || j >= len(p.Tokens) {
		return Token{}, false
	}
	if p.Leaves[p.Tokens[min(i, j)].End-1].End != p.Leaves[p.Tokens[max(i, j)].First].Start {
		return Token{}, false
	}
	return p.Tokens[j], true
}

// isInCode holds in a path, a setting, an option or a file's ending: "r/pics",
// "u=2", "-r", "01.dat". A sign counts as a word only where it stands alone,
// so not in "$2", "4%" or "2+2".
func (p *Post) isInCode(i int) bool {
	before, hasBefore := p.touching(i, i-1)
	after, hasAfter := p.touching(i, i+1)
	if hasAfter && after.isSign(`/\=_`) || hasBefore && before.isSign(`/\=_$`) {
		return true
	}
	if kind := p.Tokens[i].Kind; kind == tokenizer.Number || kind == tokenizer.Punctuation {
		return hasBefore && !strings.ContainsAny(before.Word, `.!?,"(`) || hasAfter && !strings.ContainsAny(after.Word, `.!?,")`)
	}
	if !hasBefore {
		return false
	}
	earlier, hasEarlier := p.touching(i-1, i-2)
	switch before.Word {
	case "-":
		return !hasEarlier && len(p.Tokens[i].Word) <= 2
	case "--":
		return !hasEarlier
	case ".":
		return hasEarlier && earlier.Kind == tokenizer.Number && len(earlier.Word) > 1
	}
	return false
}

// isStrayT holds for the end of "can t", where the apostrophe became a space.
func (p *Post) isStrayT(i int) bool {
	if i == 0 || !strings.EqualFold(p.Tokens[i].Word, "t") {
		return false
	}
	host, isNegative := strings.CutSuffix(strings.ToLower(p.Tokens[i-1].Word), "n")
	return isNegative && tokenizer.Rejoins(host, "nt")
}
