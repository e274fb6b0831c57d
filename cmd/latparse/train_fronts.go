package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/spf13/pflag"

	"github.com/latparse/latparse/internal/input"
	"github.com/latparse/latparse/internal/progress"
	"github.com/latparse/latparse/internal/table"
	"github.com/latparse/latparse/normalizer/wnut"
)

// frontFlags are what the training of every front end takes.
type frontFlags struct {
	base, scowl, encoding string
	raw                   []string
	seed                  uint64
}

func (f *frontFlags) define(flags *pflag.FlagSet, rawUse string) {
	flags.StringArrayVar(&f.raw, "raw", nil, "unlabelled posts, one a line, for "+rawUse+": a file or a quoted `PATTERN`; repeat for more")
	flags.StringVar(&f.scowl, "scowl", "", "a `FOLDER` of SCOWL word lists, such as /usr/share/dict/scowl, for a new dictionary")
	flags.StringVar(&f.base, "base", "", "the model `FILE` that lends whatever is not made anew, in place of the built-in one")
	flags.Uint64Var(&f.seed, "seed", 1, "the random seed, a `NUMBER`")
	flags.StringVar(&f.encoding, "encoding", "", "the `NAME` of the files' encoding, in place of the guess")
}

// readEach joins what decode makes of each file.
func readEach[T any](c console, paths []string, encoding string, decode func(in io.Reader, name string) ([]T, error)) (all []T, err error) {
	for _, path := range paths {
		items, err := decodeFile(c, path, encoding, decode)
		if err != nil {
			return nil, err
		}
		if len(items) == 0 {
			return nil, fmt.Errorf("%s is empty", input.Name(path))
		}
		all = append(all, items...)
	}
	return all, nil
}

func (f *frontFlags) readPosts(c console, paths ...string) ([]wnut.Post, error) {
	return readEach(c, paths, f.encoding, func(in io.Reader, name string) ([]wnut.Post, error) {
		posts, err := wnut.Read(in, name, "")
		for i, post := range posts {
			if len(post.Output) != len(post.Input) {
				return nil, fmt.Errorf("%s: post %d has no normal forms", name, i+1)
			}
		}
		return posts, err
	})
}

func (f *frontFlags) readRaw(c console) ([]string, error) {
	var paths []string
	for _, pattern := range f.raw {
		matches, _ := filepath.Glob(pattern)
		if len(matches) == 0 {
			matches = []string{pattern} // opening it says what is wrong
		}
		paths = append(paths, matches...)
	}
	return readEach(c, paths, f.encoding, func(in io.Reader, _ string) ([]string, error) {
		text, err := io.ReadAll(in)
		return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' }), err
	})
}

// stageBars draws a bar for each stage of a training, as its steps are reported.
func stageBars(c console) func(stage string, total int) {
	var mutex sync.Mutex
	var bar progress.Bar
	left := 0
	return func(stage string, total int) {
		mutex.Lock()
		defer mutex.Unlock()
		if left == 0 {
			bar, left = progress.New(c.err, stage, total), total
		}
		bar.Add(1)
		if left--; left == 0 {
			bar.Finish()
		}
	}
}

// A frontTraining is the flags of one front end, with what can be done with them.
type frontTraining interface {
	train(ctx context.Context, c console, posts []wnut.Post, path string) error
	readPosts(c console, paths ...string) ([]wnut.Post, error)
}

// A frontStudy can also give the tables of its paper.
type frontStudy interface {
	frontTraining
	tables(ctx context.Context, c console, format string, train, test []wnut.Post) error
}

func trainFrontAction(flags *pflag.FlagSet, front frontTraining) action {
	output := flags.StringP("output", "o", "", "the model `FILE` to write")
	return func(ctx context.Context, c console, paths []string) error {
		if *output == "" {
			return usageError("name the model to write with -o")
		}
		// A wrong path should not cost a whole training.
		if _, err := os.Stat(filepath.Dir(*output)); err != nil {
			return fmt.Errorf("cannot write %s: %w", *output, err)
		}
		if len(paths) == 0 {
			paths = []string{"-"}
		}
		posts, err := front.readPosts(c, paths...)
		if err != nil {
			return err
		}
		return front.train(ctx, c, posts, *output)
	}
}

func frontTablesAction(flags *pflag.FlagSet, front frontStudy) action {
	var format table.Format
	flags.Var(newChoice(&format, table.Text, table.Markdown, table.CSV), "format", "table, markdown or csv")
	return func(ctx context.Context, c console, paths []string) error {
		if len(paths) != 2 {
			return usageError("name the training file and the test file")
		}
		train, err := front.readPosts(c, paths[0])
		if err != nil {
			return err
		}
		test, err := front.readPosts(c, paths[1])
		if err != nil {
			return err
		}
		return front.tables(ctx, c, string(format), train, test)
	}
}
