package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/host/internal/function/constructions"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/sys/progress"
)

type constructFlags struct {
	constructions.Settings
	m      int
	best   bool
	output evalFlags
}

func newConstruct() *cobra.Command {
	f := &constructFlags{
		output: evalFlags{format: forms.Hex},
	}
	cmd := &cobra.Command{
		Use:   "construct NAME [--n N | --m M]",
		Short: "Write a known construction",
		Long: `Write a known construction in n variables, or in n = 2m. NAME is one of:

  polar                the paper's Construction 2; n is even
  polar-unbalanced     its Construction 1; n is even
  carlet-feng          any n
  tang-carlet-tang     n is even
  tu-deng              n is even
  dobbertin            n is even
  patterson-wiedemann  n is 15, and need not be given
  rebased-pw           the same in another basis, near to 1-resilient
  doubled-pw           two copies of it; n is 17, and need not be given`,
		Example: `  search construct polar --m 7 | search eval -
  search construct carlet-feng --n 15 --best --format support`,
		Args: arguments(1, 1, "the name of one construction"),
		RunE: f.run,
	}

	intFlag(cmd, &f.N, "n", family.MinN, family.MaxN, "the number of variables")
	intFlag(cmd, &f.m, "m", family.MinM, family.MaxM, "half the number of variables")
	flags := cmd.Flags()
	flags.IntVar(&f.Generator, "generator", 1, "use β^`D` in place of β, or for carlet-feng α^D in place of α")
	flags.IntVar(&f.Shift, "shift", 0, "shift Δ by `S` powers of the generator")
	flags.IntSliceVar(&f.Lambda, "lambda", nil, "Λ', as a `LIST` of q/2 + 1 exponents of ξ (default 0 to q/2)")
	flags.BoolVar(&f.Variant, "variant", false, "the variant in the paper's remark")
	flags.BoolVar(&f.best, "best", false, "the primitive element that gives the highest nonlinearity")
	choiceFlag(cmd, &f.output.format, "format", forms.Outputs, "the form to write")
	cmd.MarkFlagsMutuallyExclusive("best", "generator")
	return cmd
}

func (f *constructFlags) run(cmd *cobra.Command, args []string) error {
	name := args[0]
	chosen, err := constructions.Find(name)
	if err != nil {
		return err
	}
	for _, flag := range []string{"generator", "shift", "lambda", "variant", "best"} {
		if cmd.Flags().Changed(flag) && !slices.Contains(chosen.Options, flag) {
			return fmt.Errorf("--%s does not apply to %s", flag, name)
		}
	}
	f.N, err = f.variables(chosen)
	if err != nil {
		return err
	}
	err = chosen.CheckN(f.N)
	if err != nil {
		return err
	}

	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	if f.best {
		if err := f.takeBestGenerator(cmd.Context(), meter); err != nil {
			return err
		}
	}

	function, err := chosen.Build(f.Settings)
	if err != nil {
		// The error begins with the name of the bad argument, which is also that of its flag.
		return fmt.Errorf("--%w", err)
	}

	if chosen.Bivariate {
		meter.Note("(x, y) is input x·2^%d + y, in %s", f.N/2, criteria.FieldName(f.N/2))
	} else {
		meter.Note("inputs are in %s", criteria.FieldName(f.N))
	}
	return f.output.write(cmd, function, meter)
}

// variables returns the number that --n or --m gives, or else the only one that the construction has.
func (f *constructFlags) variables(chosen constructions.Construction) (int, error) {
	switch {
	case f.N != 0 && f.m != 0 && f.N != 2*f.m:
		return 0, fmt.Errorf("--n is %d, but --m %d stands for %d variables; give only one of the two", f.N, f.m, 2*f.m)
	case f.N != 0:
		return f.N, nil
	case f.m != 0:
		return 2 * f.m, nil
	case chosen.OnlyN != 0:
		return chosen.OnlyN, nil
	}
	return 0, fmt.Errorf("give --m, half the number of variables, from %d to %d, or --n, the number itself",
		family.MinM, family.MaxM)
}

func (f *constructFlags) takeBestGenerator(ctx context.Context, meter *progress.Meter) error {
	meter.Step("ranking primitive elements", 0)
	generator, nonlinearity, all, err := construct.BestCarletFengN(ctx, f.N)
	if err != nil {
		return err
	}
	f.Generator = generator

	among := "a sample of the"
	if all {
		among = "all"
	}
	meter.Note("α^%d is the best of %s primitive elements, with nonlinearity %d", generator, among, nonlinearity)
	return nil
}
