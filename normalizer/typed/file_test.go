package typed

import (
	"os"
	"testing"

	"github.com/latparse/latparse/normalizer"
)

// Embedded skips the checksum, so damage reaches the decoder itself.
func FuzzDamagedModel(f *testing.F) {
	sound, err := os.ReadFile("testdata/v1.model")
	if err != nil {
		f.Fatal(err)
	}
	for at := 0; at < len(sound); at += len(sound)/150 | 1 {
		f.Add(uint32(at), byte(0xff))
	}
	f.Fuzz(func(t *testing.T, at uint32, flip byte) {
		data := []byte(string(sound))
		data[int(at)%len(data)] ^= flip
		m, err := Embedded(string(data))
		if err != nil {
			return
		}
		tokens := []string{"omg", "u", "dont", "see", "teh", "icecream", "shoow", "!"}
		if lists := m.Rank(tokens, normalizer.Options{}); len(lists) != len(tokens) {
			t.Errorf("%d lists for %d tokens", len(lists), len(tokens))
		}
	})
}
