package main

import (
	"fmt"
	"maps"
	"os"
	"slices"

	"polarsearch/host/internal/run/hunt"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/annealing"
	"polarsearch/strategies/belief"
	"polarsearch/strategies/descent"
	"polarsearch/strategies/exhaustive"
	"polarsearch/strategies/flats"
	"polarsearch/strategies/kloosterman"
	"polarsearch/strategies/random"
	"polarsearch/strategies/tabu"
)

// serveCommand is the hidden subcommand by which the host starts itself as a plugin.
const serveCommand = "serve-strategy"

var builtin = map[string]sdk.Plugin{
	annealing.Strategy.Name:   annealing.Strategy,
	belief.Strategy.Name:      belief.Strategy,
	descent.Strategy.Name:     descent.Strategy,
	exhaustive.Strategy.Name:  exhaustive.Strategy,
	flats.Strategy.Name:       flats.Strategy,
	kloosterman.Strategy.Name: kloosterman.Strategy,
	random.Strategy.Name:      random.Strategy,
	tabu.Strategy.Name:        tabu.Strategy,
}

func builtins() (hunt.Builtins, error) {
	program, err := os.Executable()
	if err != nil {
		return hunt.Builtins{}, err
	}
	return hunt.Builtins{Names: slices.Sorted(maps.Keys(builtin)), Command: []string{program, serveCommand}}, nil
}

func serve(name string) int {
	if builtin[name] == nil {
		fmt.Fprintf(os.Stderr, "search: there is no built-in strategy %q\n", name)
		return exitUsage
	}
	sdk.Serve(builtin[name])
	return 0
}
