package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/text"
	"polarsearch/host/internal/verify"
)

func newVerify() *cobra.Command {
	var limits resources
	v := &verify.Verifier{}
	cmd := &cobra.Command{
		Use:   "verify PATH...",
		Short: "Recompute all that a record or a run claims",
		Long: `Recompute all that a record or a run claims, and exit with 1 on any mismatch.

PATH is any file of a record, a folder of records, or a run's folder. No plugin is started.`,
		Example: "  search verify records/n14.json\n  search verify --quick records",
		Args:    arguments(1, -1, "one or more records or runs"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			meter := progress.New(cmd.ErrOrStderr())
			defer meter.Close()
			wrong := 0
			v.Options = limits.options(meter)
			v.Report = func(o *verify.Outcome) {
				wrong += min(len(o.Mismatches)+len(o.LeftOut), 1)
				meter.Print(cmd.OutOrStdout(), outcomeText(o))
			}
			for _, path := range paths {
				if err := v.Path(cmd.Context(), path); err != nil {
					return err
				}
			}
			if wrong > 0 {
				return failure{fmt.Errorf("%s could not be confirmed", text.Count(wrong, "file"))}
			}
			return nil
		},
	}
	limits.register(cmd)
	cmd.Flags().BoolVar(&v.Quick, "quick", false, "past n = 16, leave out the large rank computations")
	return cmd
}

func outcomeText(o *verify.Outcome) string {
	if len(o.Mismatches) > 0 {
		return fmt.Sprintf("MISMATCH %s\n  %s", o.Path, strings.Join(o.Mismatches, "\n  "))
	}
	if len(o.NotChecked) > 0 {
		lines := []string{"in part  " + o.Path, "agrees: " + strings.Join(o.Agreed, ", "), "not checked: " + strings.Join(o.NotChecked, ", ")}
		return strings.Join(append(lines, slices.Compact(o.LeftOut)...), "\n  ")
	}
	return fmt.Sprintf("ok       %s\n  agrees: %s", o.Path, strings.Join(o.Agreed, ", "))
}
