// Command latparse normalises and parses social-media English.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args, console{in: os.Stdin, out: os.Stdout, err: os.Stderr}))
}

// commands lists the subcommands in the order of the help page.
func commands() []command {
	return []command{
		// Posts.
		parseCommand(),
		normalizeCommand(),
		latticeCommand(),
		tokenizeCommand(),

		// Evaluation.
		compareCommand(),
		evalbCommand(),
		scoreCommand(),

		// Training.
		trainGrammarCommand(),
		trainVectorsCommand(),
		trainRankerCommand(),
		trainEditscriptCommand(),
		trainTypedCommand(),
		tablesRankerCommand(),
		tablesEditscriptCommand(),
		tablesTypedCommand(),

		// Services.
		serveCommand(),
		completionCommand(),
		versionCommand(),
	}
}
