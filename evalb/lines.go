package evalb

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// A lineScorer pairs line i of the gold file with line i of the test file, and
// keeps EVALB's count of errors.
type lineScorer struct {
	gold, test   lineFile
	params       Params
	warn         func(string)
	line, errors int
}

type lineFile struct {
	name string
	in   *bufio.Reader
}

func newLineScorer(gold, test File, options Options) *lineScorer {
	return &lineScorer{
		gold: lineFile{gold.Name, bufio.NewReader(gold)}, test: lineFile{test.Name, bufio.NewReader(test)},
		params: options.Params, warn: options.Warn,
	}
}

func (s *lineScorer) next() (outcome, error) {
	s.line++
	errorsBefore := s.errors
	gold, err := s.read(s.gold)
	if errors.Is(err, io.EOF) {
		if _, err := s.test.in.Peek(1); err != nil {
			return outcome{}, err
		}
		return outcome{}, s.stopAtLonger(s.test, s.gold)
	}
	if err != nil {
		return outcome{}, err
	}
	test, err := s.read(s.test)
	if errors.Is(err, io.EOF) {
		return outcome{}, s.stopAtLonger(s.gold, s.test)
	}
	if err != nil {
		return outcome{}, err
	}
	o := s.params.scoreClassically(gold, test)
	if o.problem != "" {
		return o, s.complain(s.test, o.problem)
	}
	if o.status == scored && s.errors > errorsBefore {
		o.status = faulty
	}
	return o, nil
}

func (s *lineScorer) read(file lineFile) (sentence, error) {
	line, err := file.in.ReadString('\n')
	if err != nil && (line == "" || !errors.Is(err, io.EOF)) {
		return sentence{}, fmt.Errorf("%s:%d: %w", file.name, s.line, err)
	}
	parsed, faults, err := parseLine(line)
	if err != nil {
		return sentence{}, fmt.Errorf("%s:%d: %w", file.name, s.line, err)
	}
	for _, fault := range faults {
		if err := s.complain(file, fault); err != nil {
			return sentence{}, err
		}
	}
	return parsed, nil
}

func (s *lineScorer) stopAtLonger(longer, shorter lineFile) error {
	if err := s.complain(longer, fmt.Sprintf("%s has only %d lines, so the rest is not scored", shorter.name, s.line-1)); err != nil {
		return err
	}
	return io.EOF
}

func (s *lineScorer) complain(file lineFile, problem string) error {
	s.warn(fmt.Sprintf("%s:%d: %s", file.name, s.line, problem))
	if s.errors++; s.errors >= s.params.MaxErrors+2 {
		return fmt.Errorf("stopped after %d errors: raise the limit with -e (after any -p), or use --strict, which counts every sentence", s.errors)
	}
	return nil
}
