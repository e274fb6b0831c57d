package main

import (
	"bufio"
	"context"
	"errors"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// write puts each line in the file that its key numbers. Beam's textio.Write
// would send a whole corpus through one worker.
func write(s beam.Scope, lines beam.PCollection, names []string) {
	keys := make([]int, len(names))
	for i := range keys {
		keys[i] = i
	}
	// Every file is written, even an empty one, so none is left from an earlier run.
	seeds := beam.ParDo(s, emptyLine, beam.CreateList(s, keys))
	beam.ParDo0(s, &writeFn{names}, beam.GroupByKey(s, beam.Flatten(s, lines, seeds)))
}

func emptyLine(key int) (int, []byte) { return key, nil }

type writeFn struct{ Names []string }

// ProcessElement renames the file into place once it is whole, where the file system can rename.
func (fn *writeFn) ProcessElement(ctx context.Context, key int, lines func(*[]byte) bool) (err error) {
	name := fn.Names[key]
	fs, err := filesystem.New(ctx, name)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, fs.Close()) }()
	renamer, canRename := fs.(filesystem.Renamer)
	if !canRename {
		return writeLines(ctx, fs, name, lines)
	}
	if err := writeLines(ctx, fs, name+".part", lines); err != nil {
		return err
	}
	return renamer.Rename(ctx, name+".part", name)
}

func writeLines(ctx context.Context, fs filesystem.Interface, name string, lines func(*[]byte) bool) error {
	file, err := fs.OpenWrite(ctx, name)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	for line := []byte(nil); err == nil && lines(&line); {
		_, err = buffered.Write(line)
	}
	return errors.Join(buffered.Flush(), file.Close())
}
