package train

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/latparse/latparse/lattice"
	"github.com/latparse/latparse/pcfg"
	"github.com/latparse/latparse/pcfg/internal/network"
	"github.com/latparse/latparse/treebank"
)

// selfTraining returns a stage in which each epoch reads the treebank and its
// own share of the posts, as the grammars and net parse them.
func (r *run) selfTraining(ctx context.Context, net *network.Network) (stage, error) {
	teacher, err := pcfg.Decode(r.encode(net).Bytes(), "the model in training")
	if err != nil {
		return stage{}, err
	}
	r.checkpoints = r.checkpoints.and(fmt.Sprint(r.Rounds, r.Grammars, r.SelfEpochs))
	for _, post := range r.Posts {
		r.checkpoints = r.checkpoints.and(strings.Join(post, " "))
	}
	return stage{selfStage, "self-training", r.SelfEpochs, 2e-3, func(epoch int) ([]*treebank.Tree, error) {
		n := len(r.Posts)
		parsed, err := parseAll(ctx, teacher, r.Posts[epoch*n/r.SelfEpochs:(epoch+1)*n/r.SelfEpochs])
		return slices.Concat(r.trees, parsed), err
	}}, nil
}

// parseAll leaves out the posts that needed a fallback.
func parseAll(ctx context.Context, g *pcfg.Grammar, posts [][]string) ([]*treebank.Tree, error) {
	trees := make([]*treebank.Tree, len(posts))
	var group errgroup.Group
	workers := runtime.GOMAXPROCS(0)
	for worker := range workers {
		group.Go(func() error {
			for i := worker; i < len(posts); i += workers {
				result, err := g.Parse(ctx, lattice.FromWords(posts[i]), pcfg.Options{})
				if err != nil {
					return fmt.Errorf("parsing the post %.60q: %w", strings.Join(posts[i], " "), err)
				}
				if result.Status == pcfg.OK {
					trees[i] = result.Parses[0].Tree
				}
			}
			return nil
		})
	}
	err := group.Wait()
	return slices.DeleteFunc(trees, func(tree *treebank.Tree) bool { return tree == nil }), err
}
