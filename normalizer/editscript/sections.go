package editscript

import "math"

const (
	// Three rounds of halving give up to eight sections, so 256 candidates.
	splitRounds = 3
	// clusterGap is the run of unedited bytes after which a split is free.
	clusterGap = 10
)

// sections groups the positions of a script's edits.
func (s script) sections() [][]int {
	var edited []int
	for at, e := range s {
		if e != keep {
			edited = append(edited, at)
		}
	}
	if len(edited) == 0 {
		return nil
	}
	return split(edited, splitRounds)
}

// split cuts where √|left - right| + max(0, 10 - gap)/2 is least: it balances the
// edits on the two sides, and spares clusters.
func split(edited []int, rounds int) [][]int {
	if rounds == 0 || len(edited) == 1 {
		return [][]int{edited}
	}
	cut, least := 0, math.Inf(1)
	for left := 1; left < len(edited); left++ {
		gap := edited[left] - edited[left-1] - 1
		if cost := math.Sqrt(math.Abs(float64(2*left-len(edited)))) + float64(max(0, clusterGap-gap))/2; cost < least {
			cut, least = left, cost
		}
	}
	return append(split(edited[:cut], rounds-1), split(edited[cut:], rounds-1)...)
}

// variants returns the script with each subset of its sections, from none of
// them to all.
func (s script) variants() []script {
	sections := s.sections()
	variants := make([]script, 1<<len(sections))
	for subset := range variants {
		variants[subset] = make(script, len(s))
		for k, section := range sections {
			if subset>>k&1 == 0 {
				continue
			}
			for _, at := range section {
				variants[subset][at] = s[at]
			}
		}
	}
	return variants
}
