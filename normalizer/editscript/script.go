package editscript

import (
	"slices"
	"strings"
)

// An edit is what happens at one byte: it is kept, deleted, or kept with text
// inserted before it.
type edit struct {
	delete bool
	insert string
}

var keep = edit{}

// A script has an edit for each byte of a text, and one for its end marker.
type script []edit

// derive returns a shortest script that turns source into target. An insertion
// waits for the next byte that is kept, so no byte needs two edits.
func derive(source, target string) script {
	edits := make(script, len(source)+1)
	if source == target {
		return edits
	}
	common := commonSubsequences(source, target)
	written, j := 0, 0
	for i := 0; i < len(source); {
		switch {
		case j < len(target) && source[i] == target[j]:
			edits[i].insert = target[written:j]
			i, j, written = i+1, j+1, j+1
		case j < len(target) && common[i][j+1] >= common[i+1][j]:
			j++
		default:
			edits[i].delete = true
			i++
		}
	}
	edits[len(source)].insert = target[written:]
	return edits
}

// commonSubsequences gives the length of the longest subsequence common to each
// pair of suffixes:
//
//	common[i][j] = common[i+1][j+1] + 1 if source[i] = target[j], else max(common[i+1][j], common[i][j+1])
func commonSubsequences(source, target string) [][]int32 {
	common := slices.Collect(slices.Chunk(make([]int32, (len(source)+1)*(len(target)+1)), len(target)+1))
	for i := len(source) - 1; i >= 0; i-- {
		for j := len(target) - 1; j >= 0; j-- {
			if source[i] == target[j] {
				common[i][j] = common[i+1][j+1] + 1
			} else {
				common[i][j] = max(common[i+1][j], common[i][j+1])
			}
		}
	}
	return common
}

// apply runs the script over source. The end marker cannot be deleted.
func (s script) apply(source string) string {
	var out strings.Builder
	out.Grow(2 * len(source))
	for i := range len(source) {
		if out.WriteString(s[i].insert); !s[i].delete {
			out.WriteByte(source[i])
		}
	}
	out.WriteString(s[len(source)].insert)
	return out.String()
}
