package wnut

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
)

// A Writer writes posts one by one, each with one call to the underlying writer.
type Writer struct {
	out     io.Writer
	format  Format
	written int
}

// NewWriter returns a Writer of the given format. It must be closed.
func NewWriter(out io.Writer, format Format) *Writer { return &Writer{out: out, format: format} }

// Write writes one post. In the Norm format, a post without tokens is a lone
// blank line, and a tab or line break inside a token becomes a space.
func (w *Writer) Write(post Post) error {
	r := record{ID: label(post.ID), Index: label(post.Index), Input: append([]string{}, post.Input...), Output: post.Output}
	if err := r.validate(); err != nil {
		return fmt.Errorf("post %d: %w", w.written+1, err)
	}
	var text bytes.Buffer
	switch w.format {
	case JSON:
		if err := appendJSON(&text, r, w.written == 0); err != nil {
			return err
		}
	case Norm:
		appendNorm(&text, post)
	default:
		return fmt.Errorf("unknown format %q: use %s or %s", w.format, JSON, Norm)
	}
	w.written++
	_, err := w.out.Write(text.Bytes())
	return err
}

// Close ends the JSON array. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.format != JSON {
		return nil
	}
	end := "]\n"
	if w.written == 0 {
		end = "[]\n"
	}
	_, err := io.WriteString(w.out, end)
	return err
}

// appendJSON puts the comma first, so that each record is a finished line.
func appendJSON(text *bytes.Buffer, r record, first bool) error {
	if first {
		text.WriteByte('[')
	} else {
		text.WriteByte(',')
	}
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

func appendNorm(text *bytes.Buffer, post Post) {
	for i, token := range post.Input {
		text.WriteString(strings.Map(withinColumn, token))
		if post.Output != nil {
			text.WriteString("\t" + strings.Map(withinColumn, post.Output[i]))
		}
		text.WriteByte('\n')
	}
	text.WriteByte('\n')
}

func withinColumn(r rune) rune {
	if r == '\t' || r == '\n' || r == '\r' {
		return ' '
	}
	return r
}
