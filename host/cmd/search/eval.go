package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/command/eval"
	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/sys/progress"
)

type evalFlags struct {
	resources
	saving    saving
	files     eval.Files
	request   eval.Request
	format    string
	json, csv bool
}

func newEval() *cobra.Command { return new(evalFlags).command() }

func (f *evalFlags) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eval FILE...",
		Short: "Compute the criteria of any functions, or write one in another form",
		Long: `Compute the criteria of functions of up to 28 variables, or write one in another form.

The form of each file is told by its content, and - is standard input. With several files,
--each-line or --component all, each result is one row or one line of JSON, in the order of the input.`,
		Example: `  echo 137db4a2a89d7a92 | search eval -
  search eval records/n14.hex --criteria nonlinearity,ai --rank
  search eval records/n20.hex --criteria faa-good --checkpoint saved
  search eval --each-line functions.txt --criteria nonlinearity,degree,ai --csv
  search eval sbox.txt --component all
  search eval records/n10.json --format sage > check.sage`,
		Args: arguments(1, -1, "one file or more, or - for standard input"),
		RunE: f.run,
	}
	f.register(cmd)
	f.saving.register(cmd)
	flags := cmd.Flags()

	inputFlags(cmd, &f.files.Options)
	flags.BoolVar(&f.files.EachLine, "each-line", false, "read each line as a function of its own")
	flags.Var(componentFlag{files: &f.files}, "component",
		"read an S-box, and take the sum of the output bits that are set in `B`; or \"all\"")

	q := &f.request
	flags.StringSliceVar(&q.Criteria, "criteria", nil,
		"compute only this `LIST`, from: "+strings.Join(eval.Names, ", "))
	flags.BoolVar(&q.Rank, "rank", false, "compute algebraic immunity by rank, even if the certificate proves it")
	flags.BoolVar(&q.Witness, "witness", false, "also give an annihilator of least degree")
	flags.IntSliceVar(&q.Pair, "pair", nil, "also give a g of degree at most E with f·g of degree at most D, as `E,D`")
	flags.Var(&checked[*int]{value: &q.Annihilators, parse: parseDegree, kind: "D"}, "annihilators",
		"also give bases of the annihilators of f and of f + 1 of degree at most `D`")

	choiceFlag(cmd, &f.format, "format", forms.Outputs, "write the function in this form, and no criteria")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.csv, "csv", false, "print CSV")
	cmd.MarkFlagsMutuallyExclusive("format", "json")
	cmd.MarkFlagsMutuallyExclusive("format", "csv")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	return cmd
}

func parseDegree(s string) (*int, error) {
	degree, err := strconv.Atoi(s)
	if err != nil || degree < 0 || degree > boolfn.MaxN {
		return nil, fmt.Errorf("use a degree from 0 to %d", boolfn.MaxN)
	}
	return &degree, nil
}

// A componentFlag is the value of --component.
type componentFlag struct{ files *eval.Files }

func (componentFlag) String() string { return "" }
func (componentFlag) Type() string   { return "B" }

func (c componentFlag) Set(s string) error {
	c.files.Component = 0
	c.files.AllComponents = s == "all"
	if c.files.AllComponents {
		return nil
	}

	// With a leading zero, 011 could be binary, octal or decimal.
	unclear := len(s) > 1 && s[0] == '0' && '0' <= s[1] && s[1] <= '9'
	b, err := strconv.ParseUint(s, 0, 64)
	if err != nil || b == 0 || unclear {
		return fmt.Errorf(`use "all", or a number from 1 to %d such as 5, 0x5 or 0b101`, uint64(math.MaxUint64))
	}
	c.files.Component = b
	return nil
}

func (f *evalFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.request.Check(); err != nil {
		return err
	}
	first := slices.Index(paths, eval.StandardInput)
	if first >= 0 && slices.Contains(paths[first+1:], eval.StandardInput) {
		return errors.New("standard input can be read only once, but - is given twice")
	}
	many := len(paths) > 1 || f.files.EachLine || f.files.AllComponents
	if many && f.format != "" {
		return errors.New("--format writes one function; give one file, without --each-line or --component all")
	}

	f.files.Stdin = cmd.InOrStdin()
	f.files.MaxLine = min(f.limit().Bytes, forms.MaxBytes)
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Close()

	err := f.saving.open(meter.Warn)
	if err != nil {
		return err
	}
	f.request.Watch = f.saving.watch(meter, "To ask for less, name the --criteria; faa and fai take longest.")

	if many || f.csv {
		err = f.runMany(cmd, paths, meter)
	} else {
		err = f.runOne(cmd, paths[0], meter)
	}
	if takenUp := f.saving.takenUp(); takenUp != "" {
		meter.Note("%s", takenUp)
	}
	f.saving.noteStop(meter, err)
	return err
}

// checkOptions returns the options of the command's linear algebra.
func (f *evalFlags) checkOptions(meter *progress.Meter) immunity.Options {
	return f.saving.addTo(f.options(meter))
}

// warn prints the warnings of one source's reading.
func warn(meter *progress.Meter, source string, warnings []string) {
	for _, warning := range warnings {
		meter.Warn("warning: %s: %s", source, warning)
	}
}
