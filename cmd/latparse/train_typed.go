package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/latparse/latparse/normalizer/typed"
	"github.com/latparse/latparse/normalizer/typed/english"
	"github.com/latparse/latparse/normalizer/wnut"
	"github.com/latparse/latparse/treebank"
)

func trainTypedCommand() command {
	return command{
		name: "train typed", operands: "-o MODEL FILE...",
		summary: "Train the correction-type front end on normalised posts (wnut or norm files)",
		example: "latparse train typed -o my.model train_data.json",
		define: func(flags *pflag.FlagSet) action {
			call := newTypedCall(flags)
			flags.Var(newChoice(&call.config.Distance, typed.Augmented, typed.Levenshtein), "distance",
				"the edit distance between the one-word types: augmented or levenshtein")
			flags.Var(newChoice(&call.config.Choice, typed.Calibrated, typed.Formula), "choice",
				"take the best calibrated reading, or that of the paper's formula")
			return trainFrontAction(flags, call)
		},
	}
}

func tablesTypedCommand() command {
	return command{
		name: "tables typed", operands: "TRAIN TEST",
		summary: "Repeat the experiments of the correction-type paper, beside its figures",
		example: "latparse tables typed --lexicon han2012.tsv train_data.json test_truth.json",
		define:  func(flags *pflag.FlagSet) action { return frontTablesAction(flags, newTypedCall(flags)) },
	}
}

type typedCall struct {
	frontFlags
	config           typed.Config
	treebanks, lists []string
}

func newTypedCall(flags *pflag.FlagSet) *typedCall {
	call := &typedCall{config: typed.Config{Settings: typed.DefaultSettings()}}
	call.define(flags, "new n-gram counts")
	flags.StringArrayVar(&call.treebanks, "treebank", nil, "a `FILE` of Penn trees, for a new tagger; repeat for more")
	flags.StringArrayVar(&call.lists, "lexicon", nil, "a `FILE` of variant, tab, standard form, to learn from and keep in the model; repeat for more")
	return call
}

func (call *typedCall) load(c console) (err error) {
	config := &call.config
	config.SCOWL, config.Seed, config.Progress = call.scowl, call.seed, stageBars(c)
	if config.Lists, err = readEach(c, call.lists, call.encoding, readVariantPairs); err != nil {
		return err
	}
	if config.Trees, err = readEach(c, call.treebanks, call.encoding, treebank.ReadAll); err != nil {
		return err
	}
	if config.Raw, err = call.readRaw(c); err != nil {
		return err
	}
	if call.base != "" {
		config.Base, err = typed.Load(call.base)
	} else if call.raw == nil || call.scowl == "" || call.treebanks == nil {
		config.Base, err = english.Model()
	}
	return err
}

func readVariantPairs(in io.Reader, name string) (pairs [][2]string, err error) {
	text, err := io.ReadAll(in)
	for i, line := range strings.Split(string(text), "\n") {
		if fields := strings.Split(line, "\t"); len(fields) > 1 {
			pairs = append(pairs, [2]string{strings.Trim(fields[0], `" `), strings.Trim(fields[1], `" `)})
		} else if strings.TrimSpace(line) != "" {
			return nil, fmt.Errorf("%s:%d: expected a variant, a tab and its standard form", name, i+1)
		}
	}
	return pairs, err
}

func (call *typedCall) train(ctx context.Context, c console, posts []wnut.Post, path string) error {
	if err := call.load(c); err != nil {
		return err
	}
	model, err := typed.Train(ctx, posts, call.config)
	if err != nil {
		return err
	}
	return model.Save(path)
}

func (call *typedCall) tables(ctx context.Context, c console, format string, train, test []wnut.Post) error {
	if err := call.load(c); err != nil {
		return err
	}
	return typed.WriteTables(ctx, c.out, format, train, test, call.config)
}
