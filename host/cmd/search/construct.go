package main

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/forms"
	"polarsearch/host/internal/progress"
	"polarsearch/internal/suggest"
)

// A construction is one NAME of `search construct`.
type construction struct {
	// flags lists those that it takes, beside --m and --format.
	flags []string
	// bivariate is set if its inputs are pairs in GF(2^m), and not elements of GF(2^n).
	bivariate bool
	build     func(f *constructFlags) (*boolfn.Func, error)
}

var constructions = map[string]construction{
	"polar": {
		flags: []string{"generator", "shift", "lambda", "variant"},
		build: func(f *constructFlags) (*boolfn.Func, error) {
			if f.variant {
				return construct.PolarVariant(f.m, f.generator, f.shift, f.lambda)
			}
			return construct.Polar(f.m, f.generator, f.shift, f.lambda)
		},
	},
	"polar-unbalanced": {
		flags: []string{"generator", "shift"},
		build: func(f *constructFlags) (*boolfn.Func, error) {
			return construct.PolarUnbalanced(f.m, f.generator, f.shift)
		},
	},
	"carlet-feng": {
		flags: []string{"generator", "best"},
		build: func(f *constructFlags) (*boolfn.Func, error) { return construct.CarletFeng(f.m, f.generator) },
	},
	"tang-carlet-tang": {
		bivariate: true,
		build:     func(f *constructFlags) (*boolfn.Func, error) { return construct.TangCarletTang(f.m) },
	},
	"tu-deng": {
		bivariate: true,
		build:     func(f *constructFlags) (*boolfn.Func, error) { return construct.TuDeng(f.m) },
	},
}

type constructFlags struct {
	m, generator, shift int
	lambda              []int
	variant, best       bool
	output              evalFlags
}

func newConstruct() *cobra.Command {
	f := &constructFlags{
		generator: 1,
		output:    evalFlags{format: forms.Hex, resources: resources{memory: criteria.DefaultMemory}},
	}
	cmd := &cobra.Command{
		Use:   "construct NAME --m M",
		Short: "Write a known construction",
		Long: `Write a known construction in n = 2m variables. NAME is one of:

  polar             the paper's Construction 2
  polar-unbalanced  its Construction 1
  carlet-feng
  tang-carlet-tang
  tu-deng`,
		Example: `  search construct polar --m 7 | search eval -
  search construct carlet-feng --m 7 --best --format support`,
		Args: arguments(1, 1, "the name of one construction"),
		RunE: f.run,
	}

	intFlag(cmd, &f.m, "m", family.MinM, family.MaxM, "half the number of variables")
	flags := cmd.Flags()
	flags.IntVar(&f.generator, "generator", 1, "use β^`D` in place of β, or for carlet-feng α^D in place of α")
	flags.IntVar(&f.shift, "shift", 0, "shift Δ by `S` powers of the generator")
	flags.IntSliceVar(&f.lambda, "lambda", nil, "Λ', as a `LIST` of q/2 + 1 exponents of ξ (default 0 to q/2)")
	flags.BoolVar(&f.variant, "variant", false, "the variant in the paper's remark")
	flags.BoolVar(&f.best, "best", false, "the primitive element that gives the highest nonlinearity")
	choiceFlag(cmd, &f.output.format, "format", forms.Outputs, "the form to write")
	cmd.MarkFlagsMutuallyExclusive("best", "generator")
	return cmd
}

func (f *constructFlags) run(cmd *cobra.Command, args []string) error {
	name := args[0]
	chosen, ok := constructions[name]
	if !ok {
		return suggest.Unknown("construction", name, slices.Sorted(maps.Keys(constructions)))
	}
	for _, flag := range []string{"generator", "shift", "lambda", "variant", "best"} {
		if cmd.Flags().Changed(flag) && !slices.Contains(chosen.flags, flag) {
			return fmt.Errorf("--%s does not apply to %s", flag, name)
		}
	}
	if f.m == 0 {
		return fmt.Errorf("give --m, half the number of variables, from %d to %d", family.MinM, family.MaxM)
	}

	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	if f.best {
		if err := f.takeBestGenerator(cmd.Context(), meter); err != nil {
			return err
		}
	}

	function, err := chosen.build(f)
	if err != nil {
		// The error begins with the name of the bad argument, which is also that of its flag.
		return fmt.Errorf("--%w", err)
	}

	if chosen.bivariate {
		meter.Note("(x, y) is input x·2^%d + y, in %s", f.m, criteria.FieldName(f.m))
	} else {
		meter.Note("inputs are in %s", criteria.FieldName(2*f.m))
	}
	return f.output.write(cmd, function, meter)
}

func (f *constructFlags) takeBestGenerator(ctx context.Context, meter *progress.Meter) error {
	meter.Step("ranking primitive elements", 0)
	generator, nonlinearity, all, err := construct.BestCarletFeng(ctx, f.m)
	if err != nil {
		return err
	}
	f.generator = generator

	among := "a sample of the"
	if all {
		among = "all"
	}
	meter.Note("α^%d is the best of %s primitive elements, with nonlinearity %d", generator, among, nonlinearity)
	return nil
}
