package pcfg_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/latparse/latparse/lattice"
	"github.com/latparse/latparse/pcfg"
)

func BenchmarkPresets(b *testing.B) {
	lattices := []*lattice.Lattice{sentence("just got back from the market and the baker had no buns left for us :(")}
	for _, preset := range []pcfg.Preset{pcfg.Fast, pcfg.Balanced, pcfg.Accurate, pcfg.Plain} {
		b.Run(string(preset), func(b *testing.B) { timeParsing(b, lattices, pcfg.Options{Preset: preset}) })
	}
}

// BenchmarkLength parses the sentences of the development sets by their length,
// and the tweets run together as one long post.
func BenchmarkLength(b *testing.B) {
	data := os.Getenv("LATPARSE_DATA")
	if data == "" {
		b.Skip("LATPARSE_DATA is not set")
	}
	var lines []string
	for _, name := range []string{"tweets-dev.txt", "ewt-dev.txt"} {
		text, err := os.ReadFile(filepath.Join(data, "data", "treebank", name))
		if err != nil {
			b.Fatal(err)
		}
		lines = slices.AppendSeq(lines, strings.Lines(string(text)))
	}
	lines = append(lines, strings.Join(lines[:486], ""))
	for _, band := range [][2]int{{1, 5}, {6, 10}, {11, 20}, {21, 40}, {41, 80}, {1000, 10_000}} {
		var lattices []*lattice.Lattice
		for _, line := range lines {
			if l := sentence(line); band[0] <= len(l.Edges) && len(l.Edges) <= band[1] {
				lattices = append(lattices, l)
			}
		}
		b.Run(fmt.Sprintf("%d-%d", band[0], band[1]), func(b *testing.B) { timeParsing(b, lattices, pcfg.Options{}) })
	}
}

func timeParsing(b *testing.B, lattices []*lattice.Lattice, options pcfg.Options) {
	b.Helper()
	b.ReportAllocs()
	g, words := builtIn(b), 0
	for i := 0; b.Loop(); i++ {
		l := lattices[i%len(lattices)]
		if _, err := g.Parse(b.Context(), l, options); err != nil {
			b.Fatal(err)
		}
		words += len(l.Edges)
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e6/float64(words), "µs/word")
}
