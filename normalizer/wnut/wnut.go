// Package wnut reads, writes and scores token-aligned normalisation data: the
// JSON of the W-NUT 2015 shared task, and the two-column files of MultiLexNorm.
package wnut

// A Post is a list of tokens and what each stands for.
type Post struct {
	// ID and Index are the "tid" and "index" of a JSON record. They may be empty.
	ID, Index string
	Input     []string
	// Output has one string for each token: one word, several, or none where the
	// token merged into the one before. It is nil for an unlabelled post.
	Output []string
}

// A Format is a way to store posts.
type Format string

const (
	// JSON is an array of objects with "tid", "index", "input" and "output".
	JSON Format = "wnut"
	// Norm has a token, a tab and its normal form on each line, and a blank
	// line after each post.
	Norm Format = "norm"
)
