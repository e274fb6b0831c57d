package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/latparse/latparse/normalizer/editscript"
	"github.com/latparse/latparse/normalizer/editscript/english"
	"github.com/latparse/latparse/normalizer/wnut"
)

// defaultNetworkBytes takes about five minutes on one core.
const defaultNetworkBytes = 15_000_000

func trainEditscriptCommand() command {
	return command{
		name: "train editscript", operands: "-o MODEL FILE...",
		summary: "Train the edit-script front end on normalised posts (wnut or norm files)",
		example: "latparse train editscript -o my.model train_data.json",
		define: func(flags *pflag.FlagSet) action {
			call := newEditscriptCall(flags)
			call.defineSettings()
			return trainFrontAction(flags, call)
		},
	}
}

func tablesEditscriptCommand() command {
	return command{
		name: "tables editscript", operands: "TRAIN TEST",
		summary: "Repeat the experiments of the edit-script paper, beside its figures",
		example: "latparse tables editscript --format markdown train_data.json test_truth.json",
		define:  func(flags *pflag.FlagSet) action { return frontTablesAction(flags, newEditscriptCall(flags)) },
	}
}

type editscriptCall struct {
	frontFlags
	flags  *pflag.FlagSet
	config editscript.Config
	paper  bool
}

func newEditscriptCall(flags *pflag.FlagSet) *editscriptCall {
	call := &editscriptCall{flags: flags, config: editscript.Config{Settings: editscript.DefaultSettings()}}
	call.define(flags, "a new network and word pairs")
	flags.IntVar(&call.config.NetworkBytes, "network-bytes", defaultNetworkBytes, "a new network reads `N` bytes of the raw posts; 0 keeps the base's network")
	return call
}

func (call *editscriptCall) defineSettings() {
	flags, s := call.flags, &call.config.Settings
	flags.BoolVar(&call.paper, "paper", false, "start from the paper's system in place of the defaults below")
	flags.Var(newChoice(&s.Labeller, editscript.CRF, editscript.Perceptron), "labeller", "crf or perceptron")
	flags.BoolVar(&s.Ensemble, "ensemble", s.Ensemble, "keep the 25 labellers of nested cross-validation, not one")
	flags.BoolVar(&s.WordFeatures, "word-features", s.WordFeatures, "add whole tokens and the dictionary to the paper's features")
	flags.BoolVar(&s.Guided, "guided", s.Guided, "search further for scripts that spell words, and weigh them by word pairs")
	flags.Var(newChoice(&s.Alignment, editscript.AlignToken, editscript.AlignPost, editscript.AlignRevised), "alignment",
		"a script for each token, for each post, or revised: for each post, then realigned")
	flags.Var(newChoice(&s.Selection, editscript.SelectMarginal, editscript.SelectVote, editscript.SelectP1, editscript.SelectP2), "selection",
		"choose the best reading by marginal, vote, or the noisy channel p1 or p2")
	flags.IntVar(&s.Order, "order", s.Order, "the channel's character model has order `N`, from 2 to 6")
	flags.Var(newChoice(&s.Smoothing, "witten-bell", "kneser-ney", "good-turing"), "smoothing", "its smoothing: witten-bell, kneser-ney or good-turing")
	flags.Float64Var(&s.Brevity, "brevity", s.Brevity, "the channel adds this `NUMBER` to a log probability for each byte")
	flags.Float64Var(&s.Temperature, "temperature", s.Temperature, "divide the calibrated scores by this `NUMBER`")
}

// applyPaper takes the paper's value for each setting that has no flag of its own.
func (call *editscriptCall) applyPaper() error {
	paper := editscript.PaperSettings()
	for name, value := range map[string]string{
		"labeller": string(paper.Labeller), "alignment": string(paper.Alignment), "selection": string(paper.Selection), "temperature": fmt.Sprint(paper.Temperature),
		"ensemble": strconv.FormatBool(paper.Ensemble), "word-features": strconv.FormatBool(paper.WordFeatures), "guided": strconv.FormatBool(paper.Guided),
	} {
		if call.paper && !call.flags.Changed(name) {
			if err := call.flags.Set(name, value); err != nil {
				return err
			}
		}
	}
	return nil
}

func (call *editscriptCall) load(c console) (err error) {
	if err := call.applyPaper(); err != nil {
		return err
	}
	config := &call.config
	if err := config.Validate(); err != nil {
		return usageError(err.Error())
	}
	if config.NetworkBytes < 0 {
		return usageError("--network-bytes must not be negative")
	}
	config.SCOWL, config.Seed, config.Progress = call.scowl, call.seed, stageBars(c)
	if config.Raw, err = call.readRaw(c); err != nil {
		return err
	}
	if call.base != "" {
		config.Base, err = editscript.Load(call.base)
	} else if call.raw == nil || call.scowl == "" || config.NetworkBytes == 0 {
		config.Base, err = english.Model()
	}
	return err
}

func (call *editscriptCall) train(ctx context.Context, c console, posts []wnut.Post, path string) error {
	if err := call.load(c); err != nil {
		return err
	}
	model, err := editscript.Train(ctx, posts, call.config)
	if err != nil {
		return err
	}
	return model.Save(path)
}

func (call *editscriptCall) tables(ctx context.Context, c console, format string, train, test []wnut.Post) error {
	if err := call.load(c); err != nil {
		return err
	}
	return editscript.WriteTables(ctx, c.out, format, train, test, call.config)
}
