package main

import (
	"errors"

	"github.com/spf13/cobra"

	"polarsearch/core/family"
	"polarsearch/host/internal/command/paper"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/version"
)

func newPaper() *cobra.Command {
	var asJSON, asLaTeX bool
	maxM := family.MaxM
	cmd := &cobra.Command{
		Use:   "paper",
		Short: "Show the paper's claims beside the computed values",
		Args:  arguments(0, 0, "no arguments"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			meter := progress.New(cmd.ErrOrStderr())
			review, err := paper.New(cmd.Context(), maxM, new(resources).options(meter))
			meter.Close()
			if err != nil {
				return failed(err)
			}

			// A review that has failed is printed too, because it shows which claim differs.
			switch {
			case asJSON:
				review.Format = version.Format
				review.Version = version.Version
				err = printJSON(cmd, review)
			case asLaTeX:
				err = printText(cmd, review.LaTeX())
			default:
				err = printText(cmd, review.Text())
			}
			if review.Failed() {
				return failed(errors.New("a claim differs from the computation in a way that is not known"))
			}
			return err
		},
	}
	intFlag(cmd, &maxM, "max-m", family.MinM, family.MaxM, "the largest m to compute")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().BoolVar(&asLaTeX, "latex", false, "print LaTeX tables")
	cmd.MarkFlagsMutuallyExclusive("json", "latex")
	return cmd
}
