package latparse_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/latparse/latparse"
	"github.com/latparse/latparse/lattice"
)

// devPosts returns the Penn tokens of the development treebanks.
func devPosts(b *testing.B) (posts []latparse.Post) {
	b.Helper()
	root := os.Getenv("LATPARSE_DATA")
	if root == "" {
		b.Skip("LATPARSE_DATA is not set")
	}
	for _, name := range []string{"tweets-dev.txt", "ewt-dev.txt"} {
		text, err := os.ReadFile(filepath.Join(root, "data", "treebank", name))
		if err != nil {
			b.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			posts = append(posts, latparse.Post{Text: line, Tokenized: true})
		}
	}
	return posts
}

// BenchmarkStages times each call, with the stages before it. One operation is one post.
func BenchmarkStages(b *testing.B) {
	posts := devPosts(b)
	var parser latparse.Parser
	for _, stage := range []struct {
		name string
		run  func(post latparse.Post) error
	}{
		{"tokenize", func(post latparse.Post) error {
			_, err := latparse.Tokenize(latparse.Post{Text: post.Text})
			return err
		}},
		{"normalize", func(post latparse.Post) error {
			_, err := parser.Normalize(b.Context(), post, latparse.Options{})
			return err
		}},
		{"lattice", func(post latparse.Post) error {
			_, err := parser.Lattice(b.Context(), post, latparse.Options{})
			return err
		}},
		{"parse", func(post latparse.Post) error {
			_, err := parser.Parse(b.Context(), post, latparse.Options{})
			return err
		}},
	} {
		b.Run(stage.name, func(b *testing.B) {
			b.ReportAllocs()
			words := 0
			for i := 0; b.Loop(); i++ {
				post := posts[i%len(posts)]
				if err := stage.run(post); err != nil {
					b.Fatal(err)
				}
				words += strings.Count(post.Text, " ") + 1
			}
			b.ReportMetric(float64(words)/b.Elapsed().Seconds(), "words/s")
		})
	}
}

// BenchmarkLatticeAgainstSentence parses each post both ways in turn, and reports the ratio of the times.
func BenchmarkLatticeAgainstSentence(b *testing.B) {
	posts := devPosts(b)
	var parser latparse.Parser
	pairs := make([][2]*lattice.Lattice, len(posts))
	for i, post := range posts {
		for side, mode := range []latparse.Mode{latparse.None, latparse.Integrated} {
			var err error
			if pairs[i][side], err = parser.Lattice(b.Context(), post, latparse.Options{Mode: mode, Alpha: 6}); err != nil {
				b.Fatal(err)
			}
		}
	}
	var spent [2]time.Duration
	for b.Loop() {
		for i, pair := range pairs {
			// The second parse finds the caches warm, so the two take turns.
			for _, side := range []int{i % 2, 1 - i%2} {
				start := time.Now()
				if _, err := parser.ParseLattice(b.Context(), pair[side], latparse.Options{}); err != nil {
					b.Fatal(err)
				}
				spent[side] += time.Since(start)
			}
		}
	}
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "lattice/sentence")
}
