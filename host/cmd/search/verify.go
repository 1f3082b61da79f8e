package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/host/internal/run/verify"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/text"
)

type verifyFlags struct {
	resources
	saving saving
	quick  bool
}

func newVerify() *cobra.Command {
	f := &verifyFlags{}
	cmd := &cobra.Command{
		Use:   "verify PATH...",
		Short: "Recompute all that a record or a run claims",
		Long: `Recompute all that a record or a run claims, and exit with 1 on any mismatch.

PATH is any file of a record, a folder of records, or a run's folder. No plugin is started.`,
		Example: "  search verify records/n14.json\n  search verify --quick records",
		Args:    arguments(1, -1, "one or more records or runs"),
		RunE:    f.run,
	}

	f.register(cmd)
	f.saving.register(cmd)
	cmd.Flags().BoolVar(&f.quick, "quick", false, "past n = 16, leave out the large rank computations")
	return cmd
}

func (f *verifyFlags) run(cmd *cobra.Command, paths []string) error {
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()

	if f.saving.dir != "" {
		if err := verify.CheckApart(f.saving.dir, paths); err != nil {
			return fmt.Errorf("--checkpoint: %w", err)
		}
	}
	if err := f.saving.open(meter.Warn); err != nil {
		return err
	}

	unconfirmed := 0
	leftOut := false
	verifier := &verify.Verifier{
		Quick:   f.quick,
		Options: f.saving.addTo(f.options(meter)),
		Watch:   f.saving.watch(meter, "With --quick, the large rank computations are left out."),
		Report: func(o *verify.Outcome) {
			meter.Print(cmd.OutOrStdout(), outcomeText(o, f.saving.takenUp()))
			if !o.Confirmed() {
				unconfirmed++
			}
			leftOut = leftOut || len(o.LeftOut) > 0
		},
	}

	for _, path := range paths {
		err := verifier.Path(cmd.Context(), path)
		if err != nil {
			f.saving.noteStop(meter, err)
			return err
		}
	}
	if leftOut {
		f.noteLimit(meter)
	}
	if unconfirmed > 0 {
		return failed(fmt.Errorf("%s could not be confirmed", text.Count(unconfirmed, "file")))
	}
	return nil
}

// outcomeText words an outcome. takenUp says what of it rests on a checkpoint, if anything does.
func outcomeText(o *verify.Outcome, takenUp string) string {
	agreed := "agrees: " + strings.Join(o.Agreed, ", ")

	var lines []string
	switch {
	case len(o.Mismatches) > 0:
		lines = append([]string{"MISMATCH " + o.Path}, o.Mismatches...)
	case len(o.NotChecked) > 0:
		lines = []string{"in part  " + o.Path, agreed, "not checked: " + strings.Join(o.NotChecked, ", ")}
		lines = append(lines, o.LeftOut...)
	default:
		lines = []string{"ok       " + o.Path, agreed}
	}
	if takenUp != "" {
		lines = append(lines, takenUp)
	}
	return strings.Join(lines, "\n  ")
}
