package train

import (
	"context"
	"maps"
	"slices"
	"strings"
)

const (
	// minedPosts are enough to find the variants of all common words.
	minedPosts = 200_000
	// A spelling is a variant of each word that the normaliser gives this
	// probability on average. It is low, so that hard variants are among them.
	minVariantProb = 0.1
)

// mineVariants returns how the posts spell each word, in the normaliser's
// opinion. A variant stands once more in its list for each doubling of its count.
func (r *run) mineVariants(ctx context.Context) (map[string][]string, error) {
	type pair struct {
		typed, word string
		prob        float64
	}
	posts := r.Posts[:min(len(r.Posts), minedPosts)]
	found := make([][]pair, len(posts))
	err := onEveryCore(ctx, len(posts), func(i int) error {
		l, err := r.readings(posts[i])
		if err != nil {
			return err
		}
		for _, e := range l.Edges {
			if typed, word := strings.ToLower(posts[i][e.From]), strings.ToLower(e.Word); typed != word && isPlain(word) {
				found[i] = append(found[i], pair{typed, word, e.Prob})
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	counts, sums := map[string]float64{}, map[[2]string]float64{}
	for i, post := range posts {
		for _, typed := range post {
			counts[strings.ToLower(typed)]++
		}
		for _, p := range found[i] {
			sums[[2]string{p.word, p.typed}] += p.prob
		}
	}
	variants := map[string][]string{}
	for _, key := range slices.SortedFunc(maps.Keys(sums), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		word, typed := key[0], key[1]
		for count := counts[typed]; count >= 1 && sums[key] >= minVariantProb*counts[typed]; count /= 2 {
			variants[word] = append(variants[word], typed)
		}
	}
	return variants, nil
}
