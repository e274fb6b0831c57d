package train

import (
	"math/rand/v2"
	"strings"

	"github.com/latparse/latparse/pcfg/internal/network"
	"github.com/latparse/latparse/treebank"
)

// Shares of words.
const (
	respeltShare     = 0.2  // in a noisy sentence
	uncorrectedShare = 0.3  // of those, with no other reading
	doubtedShare     = 0.04 // of correct words, with a wrong second reading
	bareClitics      = 0.5  // in a noisy sentence, without their apostrophe
)

// A respeller imitates noisy text and a normaliser's lattice over it, so that
// the network learns to weigh a position's readings by their context.
type respeller struct {
	// lookalikes lists words by outline. Commoner words stand more often.
	lookalikes map[string][]string
	sounds     [][2]string
}

func newRespeller(words []string, counts []int) respeller {
	r := respeller{lookalikes: map[string][]string{}}
	for i, word := range words {
		for count := counts[i]; count > 0 && isPlain(word); count /= 2 {
			r.lookalikes[outline(word)] = append(r.lookalikes[outline(word)], word)
		}
	}
	const sounds = "th:d th:t th:f ck:k c:k s:z s:z er:a er:ah ou:u oo:u o:u ee:i ea:ee to:2 for:4 ate:8 one:1 wh:w ph:f " +
		"y:i y:ie i:y igh:i ight:ite ks:x ve:v ow:o ed:d ed:t qu:kw a:u e:i ll:l tion:shun ing:in ing:in ing:n ing:en"
	for pair := range strings.FieldsSeq(sounds) {
		from, to, _ := strings.Cut(pair, ":")
		r.sounds = append(r.sounds, [2]string{from, to})
	}
	return r
}

func isPlain(word string) bool {
	return !strings.ContainsFunc(word, func(r rune) bool { return r < 'a' || r > 'z' })
}

func withoutVowels(word string) string {
	return word[:1] + strings.Map(func(r rune) rune {
		if strings.ContainsRune("aeiou", r) {
			return -1
		}
		return r
	}, word[1:])
}

// outline is a word's first letter and up to two more consonants; one if it is short.
func outline(word string) string {
	consonants := withoutVowels(word)
	return consonants[:min(len(consonants), 3, (len(word)+1)/2)]
}

func (r respeller) choices(leaf *treebank.Tree, noisy bool, random *rand.Rand) []network.Choice {
	word := leaf.Word
	if noisy && len(word) > 1 && len(word) < 4 && strings.Count(word, "'") == 1 && random.Float32() < bareClitics {
		return []network.Choice{{Word: strings.ReplaceAll(word, "'", ""), Weight: 1}}
	}
	recase := func(word string) string { return word }
	if word[0] >= 'A' && word[0] <= 'Z' {
		word, recase = strings.ToLower(word[:1])+word[1:], capitalize
	}
	var typed, wrong float32
	switch {
	case !isPlain(word):
	case noisy && !strings.HasPrefix(leaf.Label, "NNP") && random.Float32() < respeltShare:
		typed = 1
		if random.Float32() > uncorrectedShare {
			doubt, share := random.Float32(), random.Float32()
			typed, wrong = doubt*(1-share*share), doubt*share*share
		}
	case random.Float32() < doubtedShare:
		wrong = 0.6 * random.Float32() * random.Float32()
	}
	var choices []network.Choice
	if typed < 1 {
		choices = append(choices, network.Choice{Word: leaf.Word, Weight: 1 - typed - wrong})
	}
	if typed > 0 {
		choices = append(choices, network.Choice{Word: recase(r.respell(word, random)), Weight: typed})
	}
	if wrong > 0 {
		choices = append(choices, network.Choice{Word: recase(r.lookalike(word, random)), Weight: wrong})
	}
	return choices
}

func (r respeller) lookalike(word string, random *rand.Rand) string {
	if words := r.lookalikes[outline(word)]; len(words) > 0 {
		return pick(random, words...)
	}
	return word
}

func (r respeller) respell(word string, random *rand.Rand) string {
	for typed := word; ; {
		if typed = r.slip(typed, random); typed != word && random.Float32() < 0.75 {
			return typed
		}
	}
}

// slip makes one change, or none if the kind drawn does not apply.
func (r respeller) slip(word string, random *rand.Rand) string {
	at, last := random.IntN(len(word)), len(word)-1
	switch draw := random.IntN(20); {
	case draw < 3:
		return withoutVowels(word)
	case draw < 6 && last > 0:
		return word[:at] + word[at+1:]
	case draw < 8:
		at = pick(random, at, last)
		return word[:at] + strings.Repeat(word[at:at+1], 1+random.IntN(3)) + word[at:]
	case draw < 9 && at < last:
		return word[:at] + word[at+1:at+2] + word[at:at+1] + word[at+2:]
	case draw < 11 && at > 1:
		return word[:at]
	case draw < 12:
		return word + pick(random, "e", "h", "z", "y", "a")
	}
	for range 10 {
		if sound := pick(random, r.sounds...); strings.Contains(word, sound[0]) {
			return strings.Replace(word, sound[0], sound[1], 1)
		}
	}
	return word
}
