package ranker_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/latparse/latparse/normalizer"
	"github.com/latparse/latparse/normalizer/ranker"
)

func builtIn(b *testing.B) (open func() *ranker.Model) {
	b.Helper()
	data, err := os.ReadFile("english/english.model")
	if err != nil {
		b.Fatal(err)
	}
	return func() *ranker.Model {
		m, err := ranker.Decode(data, "english.model")
		if err != nil {
			b.Fatal(err)
		}
		return m
	}
}

func BenchmarkOpen(b *testing.B) {
	open := builtIn(b)
	for b.Loop() {
		open()
	}
}

// BenchmarkRank ranks the dev sets with an empty cache and with a full one.
func BenchmarkRank(b *testing.B) {
	folder := os.Getenv("LATPARSE_DATA")
	if folder == "" {
		b.Skip("LATPARSE_DATA is not set")
	}
	var posts [][]string
	words := 0
	for _, name := range []string{"tweets-dev.txt", "ewt-dev.txt"} {
		text, err := os.ReadFile(filepath.Join(folder, "data", "treebank", name))
		if err != nil {
			b.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			posts, words = append(posts, strings.Fields(line)), words+len(strings.Fields(line))
		}
	}
	open := builtIn(b)
	for _, cache := range []string{"cold", "warm"} {
		b.Run(cache, func(b *testing.B) {
			m := open()
			for b.Loop() {
				if cache == "cold" {
					m = open()
				}
				for _, post := range posts {
					m.Rank(post, normalizer.Options{Alpha: 6})
				}
			}
			b.ReportMetric(float64(b.N*words)/b.Elapsed().Seconds(), "words/s")
		})
	}
}

// BenchmarkUnknownWord is the worst case: a spelling that is neither prepared nor cached.
func BenchmarkUnknownWord(b *testing.B) {
	m := builtIn(b)()
	for i := 0; b.Loop(); i++ {
		var word []byte
		for rest := i + 20_000; rest > 0; rest /= 26 {
			word = append(word, 'a'+byte(rest%26))
		}
		m.Rank([]string{string(word) + "ing"}, normalizer.Options{Alpha: 6})
	}
}
