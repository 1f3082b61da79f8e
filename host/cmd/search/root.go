package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/sys/version"
	"polarsearch/internal/suggest"
)

func newRoot() *cobra.Command {
	root := newSearch()
	root.Version = version.Version
	root.Args = onlySubcommands
	root.CompletionOptions.HiddenDefaultCmd = true

	// An error is printed by run, which makes its text safe and picks the exit status.
	root.SilenceErrors = true
	root.SilenceUsage = true

	// A bad value of POLARSEARCH_CPU is refused before any command begins.
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		_, err := boolfn.Instructions()
		return err
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee `%s --help`", err, cmd.CommandPath())
	})

	root.AddCommand(
		newEval(), newImprove(), newConstruct(), newVerify(), newPaper(), newCompare(),
		newReport(), newPlugin(), newSlurm(), newKeysTopic(),
	)
	return root
}

func onlySubcommands(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	return suggest.Unknown("command", args[0], names)
}
