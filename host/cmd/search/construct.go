package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/forms"
	"polarsearch/host/internal/progress"
	"polarsearch/internal/suggest"
)

// constructions lists the flags that each construction takes.
var constructions = map[string][]string{
	"polar":            {"generator", "shift", "lambda", "variant"},
	"polar-unbalanced": {"generator", "shift"},
	"carlet-feng":      {"generator", "best"},
	"tang-carlet-tang": nil,
	"tu-deng":          nil,
}

type constructFlags struct {
	m, generator, shift int
	lambda              []int
	variant, best       bool
	output              evalFlags
}

func newConstruct() *cobra.Command {
	f := &constructFlags{generator: 1, output: evalFlags{format: forms.Hex, resources: resources{memory: criteria.DefaultMemory}}}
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
	allowed, ok := constructions[args[0]]
	if !ok {
		return suggest.Unknown("construction", args[0], slices.Sorted(maps.Keys(constructions)))
	}
	for _, name := range []string{"generator", "shift", "lambda", "variant", "best"} {
		if cmd.Flags().Changed(name) && !slices.Contains(allowed, name) {
			return fmt.Errorf("--%s does not apply to %s", name, args[0])
		}
	}
	if f.m == 0 {
		return fmt.Errorf("give --m, half the number of variables, from %d to %d", family.MinM, family.MaxM)
	}
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()
	if f.best {
		meter.Step("ranking primitive elements", 0)
		generator, nonlinearity, all, err := family.BestCarletFeng(cmd.Context(), f.m)
		if err != nil {
			return err
		}
		among := "a sample of the"
		if f.generator = generator; all {
			among = "all"
		}
		meter.Note("α^%d is the best of %s primitive elements, with nonlinearity %d", generator, among, nonlinearity)
	}
	function, err := f.build(args[0])
	if bad, ok := errors.AsType[*family.SpecError](err); ok {
		return fmt.Errorf("--%w", bad)
	} else if err != nil {
		return err
	}
	if allowed == nil {
		meter.Note("(x, y) is input x·2^%d + y, in %s", f.m, criteria.FieldName(f.m))
	} else {
		meter.Note("inputs are in %s", criteria.FieldName(2*f.m))
	}
	return f.output.write(cmd, function, meter)
}

func (f *constructFlags) build(name string) (*boolfn.Func, error) {
	switch {
	case f.variant:
		return family.Construction2Variant(f.m, f.generator, f.shift, f.lambda)
	case name == "polar":
		return family.Construction2(f.m, f.generator, f.shift, f.lambda)
	case name == "polar-unbalanced":
		return family.Construction1(f.m, f.generator, f.shift)
	case name == "carlet-feng":
		return family.CarletFeng(f.m, f.generator)
	case name == "tu-deng":
		return family.TuDeng(f.m)
	}
	return family.TangCarletTang(f.m)
}
